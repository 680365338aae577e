#include "tsslab/results/hdf5.hpp"

#include <hdf5.h>

#include <cerrno>
#include <charconv>
#include <cstring>

namespace tsslab::hdf5 {
namespace {

static_assert(H5_VERSION_GE(1, 10, 3) && std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10.3 or later is needed");

constexpr std::size_t kHashDigits = 32;

template <class Value>
constexpr bool kIsText = std::is_class_v<Value>;

// The innermost cause on the library's error stack, with the errno that its drivers put in the text.
[[noreturn]] void fail(const std::string& what) {
  std::string cause;
  const H5E_walk2_t keep_first = [](unsigned depth, const H5E_error2_t* entry, void* text) -> herr_t {
    if (depth == 0 && entry->desc != nullptr) *static_cast<std::string*>(text) = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  constexpr std::string_view kCodeLabel = "errno = ";
  int code = 0;
  if (const std::size_t at = cause.find(kCodeLabel); at != std::string::npos) {
    std::from_chars(cause.data() + at + kCodeLabel.size(), cause.data() + cause.size(), code);
  }
  throw Error(what + ": " + cause, code);
}

void check(herr_t status, const std::string& what) {
  if (status < 0) fail(what);
}

ReadWatcher* read_watcher = nullptr;

// Texts of variable length share a heap, so damage that is fatal to one is to all.
constexpr const char* kTextHeap = "the heap of texts";

class WatchedRead {
 public:
  explicit WatchedRead(const std::string& part) {
    if (read_watcher != nullptr) read_watcher->begin(part);
  }
  WatchedRead(const WatchedRead&) = delete;
  ~WatchedRead() {
    if (read_watcher != nullptr) read_watcher->end();
  }
};

// The index of chunks has no checksum. Where it is damaged, the library gives zeros for a chunk that it cannot find, or
// skips a filter, and reports nothing.
void check_chunk_index([[maybe_unused]] const Handle& dataset, [[maybe_unused]] hsize_t first_row,
                       [[maybe_unused]] const std::string& name) {
#if H5_VERSION_GE(1, 10, 5)
  const Handle layout(H5Dget_create_plist(dataset), name);
  if (H5Pget_layout(layout) != H5D_CHUNKED) return;
  hsize_t found = 0, listed = 0;
  unsigned skipped_filters = 0;
  haddr_t address = 0;
  check(H5Dget_chunk_storage_size(dataset, &first_row, &found), name);
  check(H5Dget_chunk_info_by_coord(dataset, &first_row, &skipped_filters, &address, &listed), name);
  if (found == 0 || found != listed || skipped_filters != 0) throw Error(name + ": its index of chunks is damaged");
#endif
}

Handle file_access() {
  // After a failed write the library's exit handler would close the file a second time, and crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS), "file access");
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  check(H5Pset_file_locking(access, false, true), "file access");
#else
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
  check(H5Pset_cache(access, 0, 0, 0, 0), "file access");  // the columns hold a chunk each already
  return access;
}

Handle text_type(std::size_t width) {
  Handle type(H5Tcopy(H5T_C_S1), "string type");
  check(H5Tset_size(type, width), "string type");
  check(H5Tset_cset(type, H5T_CSET_UTF8), "string type");
  if (width != H5T_VARIABLE) check(H5Tset_strpad(type, H5T_STR_NULLPAD), "string type");
  return type;
}

template <class Value>
Handle value_type(std::size_t width) {
  if (kIsText<Value>) return text_type(width);
  const hid_t integer = sizeof(Value) == 1 ? H5T_NATIVE_INT8 : sizeof(Value) == 4 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64;
  return {H5Tcopy(std::is_same_v<Value, double> ? H5T_NATIVE_DOUBLE : integer), "number type"};
}

// How a number lies in the buffer that the library sees.
template <class Value>
using Plain = std::conditional_t<std::is_same_v<Value, bool>, std::int8_t, Value>;

Handle scalar_space() { return {H5Screate(H5S_SCALAR), "dataspace"}; }

Handle row_space(hsize_t rows) { return {H5Screate_simple(1, &rows, nullptr), "dataspace"}; }

Handle select_rows(const Handle& dataset, hsize_t first, hsize_t count) {
  Handle space(H5Dget_space(dataset), "dataspace");
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr), "dataspace");
  return space;
}

// Strings of either kind, since a user's script may have rewritten them. `read` fills a buffer of the stored type.
std::vector<std::string> read_strings(const Handle& type, std::size_t count, const std::string& name, auto read) {
  if (H5Tget_class(type) != H5T_STRING) throw Error(name + " does not hold strings");
  std::vector<std::string> strings;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(count);
    check(read(static_cast<void*>(pointers.data())), name);
    for (char* pointer : pointers) {
      strings.emplace_back(pointer != nullptr ? pointer : "");
      H5free_memory(pointer);
    }
    return strings;
  }
  const std::size_t width = H5Tget_size(type);
  std::string padded(count * width, '\0');
  check(read(padded.data()), name);
  for (std::size_t at = 0; at < padded.size(); at += width) {
    const std::string_view field(&padded[at], width);
    strings.emplace_back(field.substr(0, field.find_last_not_of('\0') + 1));
  }
  return strings;
}

void require_scalar(const Handle& space, const std::string& name) {
  if (H5Sget_simple_extent_npoints(space) != 1) throw Error(name + " is not a single value");
}

Handle open_attribute(const Handle& owner, const std::string& name) {
  Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT), name);
  require_scalar({H5Aget_space(attribute), name}, name);
  return attribute;
}

void put_attribute(const Handle& owner, const std::string& name, const Handle& type, const void* value) {
  const Handle attribute(H5Acreate2(owner, name.c_str(), type, scalar_space(), H5P_DEFAULT, H5P_DEFAULT), name);
  check(H5Awrite(attribute, type, value), name);
}

Handle create_column(const Handle& group, const std::string& name, const Handle& type, hsize_t rows,
                     hsize_t chunk_rows) {
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle layout(H5Pcreate(H5P_DATASET_CREATE), name), space(H5Screate_simple(1, &rows, &unlimited), name);
  check(H5Pset_chunk(layout, 1, &chunk_rows), name);
  if (H5Tget_class(type) != H5T_STRING) check(H5Pset_shuffle(layout), name);
  check(H5Pset_deflate(layout, kDeflateLevel), name);
  if (H5Tis_variable_str(type) <= 0) check(H5Pset_fletcher32(layout), name);  // the library refuses it for those
  return {H5Dcreate2(group, name.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT), name};
}

const std::string& as_text(const std::string& text) { return text; }
std::string as_text(const Hash& hash) { return hash.hex(); }

}  // namespace

Handle::Handle(std::int64_t id, const std::string& what) : id_(id) {
  if (id < 0) fail(what);
}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { check(H5Idec_ref(std::exchange(id_, -1)), "closing"); }

void watch_reads(ReadWatcher* watcher) { read_watcher = watcher; }

Handle create_file(const std::filesystem::path& path) {
  const Handle access = file_access();
  // The format of HDF5 1.8 has checksums on its metadata, so damage there is an error and not a reader's crash.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18), "file access");
  return {H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access), "creating"};
}

Handle open_file(const std::filesystem::path& path) {
  const Handle access = file_access();
  const WatchedRead watched("its start");
  return {H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "opening"};
}

void flush(const Handle& file) { check(H5Fflush(file, H5F_SCOPE_LOCAL), "writing"); }

Handle create_group(const Handle& parent, const std::string& name) {
  return {H5Gcreate2(parent, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), name};
}

Handle open_group(const Handle& parent, const std::string& name) {
  const WatchedRead watched(name);
  return {H5Gopen2(parent, name.c_str(), H5P_DEFAULT), name};
}

bool has_child(const Handle& parent, const std::string& name) {
  const std::size_t slash = name.rfind('/');
  if (slash != std::string::npos && !has_child(parent, name.substr(0, slash))) return false;
  const WatchedRead watched(name);
  const htri_t found = H5Lexists(parent, name.c_str(), H5P_DEFAULT);
  check(found, name);
  return found > 0;
}

void write_attribute(const Handle& owner, const std::string& name, const std::string& text) {
  const char* const pointer = text.c_str();
  put_attribute(owner, name, text_type(H5T_VARIABLE), static_cast<const void*>(&pointer));
}

void write_attribute(const Handle& owner, const std::string& name, std::int64_t number) {
  put_attribute(owner, name, value_type<std::int64_t>(0), &number);
}

std::string text_attribute(const Handle& owner, const std::string& name) {
  const WatchedRead watched(kTextHeap);
  const Handle attribute = open_attribute(owner, name);
  const Handle type(H5Aget_type(attribute), name);
  return read_strings(type, 1, name, [&](void* buffer) { return H5Aread(attribute, type, buffer); }).front();
}

std::int64_t integer_attribute(const Handle& owner, const std::string& name) {
  const WatchedRead watched(name);
  const Handle attribute = open_attribute(owner, name);
  std::int64_t number = 0;
  check(H5Aread(attribute, H5T_NATIVE_INT64, &number), name);
  return number;
}

void write_text(const Handle& parent, const std::string& name, const std::string& text) {
  const Handle type = text_type(H5T_VARIABLE), space = scalar_space();
  Handle dataset(H5Dcreate2(parent, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT), name);
  const char* const pointer = text.c_str();
  check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<const void*>(&pointer)), name);
  check(H5Dflush(dataset), name);
  dataset.close();
}

std::string read_text(const Handle& parent, const std::string& name) {
  const WatchedRead watched(name);
  const Handle dataset(H5Dopen2(parent, name.c_str(), H5P_DEFAULT), name);
  require_scalar({H5Dget_space(dataset), name}, name);
  const Handle type(H5Dget_type(dataset), name);
  const auto read = [&](void* buffer) { return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer); };
  return read_strings(type, 1, name, read).front();
}

Hash parse_hash(const std::string& hex) {
  const auto parse_half = [&](std::size_t start, std::uint64_t& half) {
    const char* const end = hex.data() + start + kHashDigits / 2;
    return std::from_chars(hex.data() + start, end, half, 16).ptr == end;
  };
  Hash hash;
  if (hex.size() != kHashDigits || !parse_half(0, hash.high) || !parse_half(kHashDigits / 2, hash.low)) {
    throw Error("'" + hex + "' is not a hash");
  }
  return hash;
}

std::size_t TextWidth::width() const {
  constexpr std::size_t kHarmlessBytes = 16 << 20, kHarmlessWidth = 256, kMostWaste = 8;
  const std::size_t padded = longest_ * count_;
  return longest_ > kHarmlessWidth && padded > kHarmlessBytes && padded > kMostWaste * bytes_ ? 0 : longest_;
}

template <class Value>
ColumnWriter<Value>::ColumnWriter(const Handle& group, std::string name, const TextWidth& texts)
    : group_(group),
      name_(std::move(name)),
      width_(std::is_same_v<Value, Hash> ? kHashDigits : texts.width()),
      chunk_rows_(std::max<std::size_t>(1, kChunkBytes / std::max(width_, sizeof(Value)))) {}

template <class Value>
void ColumnWriter<Value>::write_chunk() {
  const Handle type = value_type<Value>(width_ == 0 ? H5T_VARIABLE : width_);
  const hsize_t count = chunk_.size(), total = written_ + count;
  // Made this late so that a short column gets a short chunk.
  if (dataset_ < 0) dataset_ = create_column(group_, name_, type, total, std::max<hsize_t>(count, 1));
  if (count == 0) return;
  check(H5Dset_extent(dataset_, &total), name_);
  const Handle source = row_space(count), target = select_rows(dataset_, written_, count);
  if (width_ == 0) {
    std::vector<const char*> texts;
    if constexpr (std::is_same_v<Value, std::string>) {
      for (const std::string& text : chunk_) texts.push_back(text.empty() ? nullptr : text.c_str());
    }
    check(H5Dwrite(dataset_, type, source, target, H5P_DEFAULT, static_cast<const void*>(texts.data())), name_);
  } else if constexpr (kIsText<Value>) {
    std::string padded(count * width_, '\0');
    for (std::size_t row = 0; row < count; ++row) as_text(chunk_[row]).copy(&padded[row * width_], width_);
    check(H5Dwrite(dataset_, type, source, target, H5P_DEFAULT, padded.data()), name_);
  } else {
    const std::vector<Plain<Value>> plain(chunk_.begin(), chunk_.end());
    check(H5Dwrite(dataset_, type, source, target, H5P_DEFAULT, plain.data()), name_);
  }
  written_ = total;
  chunk_.clear();
}

template <class Value>
void ColumnWriter<Value>::finish() {
  write_chunk();
  dataset_.close();
}

template <class Value>
void write_packed_column(const Handle& group, const std::string& name, const PackedColumn& column) {
  Handle dataset = create_column(group, name, value_type<Value>(column.width), column.rows, column.chunk_rows);
  hsize_t first_row = 0;
  for (const std::string& chunk : column.chunks) {
    check(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, &first_row, chunk.size(), chunk.data()), name);
    first_row += column.chunk_rows;
  }
  dataset.close();
}

template <class Value>
ColumnReader<Value>::ColumnReader(const Handle& group, std::string name) : name_(std::move(name)) {
  const WatchedRead watched(name_);
  dataset_ = {H5Dopen2(group, name_.c_str(), H5P_DEFAULT), name_};
  const Handle space(H5Dget_space(dataset_), name_);
  if (H5Sget_simple_extent_ndims(space) != 1) throw Error(name_ + " is not a column");
  size_ = H5Sget_simple_extent_npoints(space);
  const Handle layout(H5Dget_create_plist(dataset_), name_);
  hsize_t rows = kChunkBytes / sizeof(Value);
  if (H5Pget_layout(layout) == H5D_CHUNKED) check(H5Pget_chunk(layout, 1, &rows), name_);
  chunk_rows_ = rows;
}

template <class Value>
void ColumnReader<Value>::read_chunk_of(std::uint64_t row) {
  if (row >= size_) throw Error(name_ + " is too short");
  const std::uint64_t first = row / chunk_rows_ * chunk_rows_;
  if (first == first_ && !fault_.empty()) throw Error(fault_);
  first_ = first;
  chunk_.clear();
  fault_.clear();
  try {
    read_chunk();
  } catch (const Error& error) {
    chunk_.clear();
    fault_ = error.what();
    throw;
  }
}

template <class Value>
void ColumnReader<Value>::read_chunk() {
  const WatchedRead watched(name_ + " from row " + std::to_string(first_));
  if (read_watcher != nullptr) check_chunk_index(dataset_, first_, name_);
  const hsize_t count = std::min(chunk_rows_, size_ - first_);
  const Handle type = kIsText<Value> ? Handle(H5Dget_type(dataset_), name_) : value_type<Value>(0);
  const Handle target = row_space(count), source = select_rows(dataset_, first_, count);
  const auto read = [&](void* buffer) { return H5Dread(dataset_, type, target, source, H5P_DEFAULT, buffer); };
  if constexpr (std::is_same_v<Value, Hash>) {
    for (const std::string& hex : read_strings(type, count, name_, read)) chunk_.push_back(parse_hash(hex));
  } else if constexpr (kIsText<Value>) {
    chunk_ = read_strings(type, count, name_, read);
  } else {
    std::vector<Plain<Value>> plain(count);
    check(read(plain.data()), name_);
    chunk_.assign(plain.begin(), plain.end());
  }
}

template <class Value>
std::vector<Value> ColumnReader<Value>::slice(std::uint64_t offset, std::uint64_t length) {
  if (offset > size_ || length > size_ - offset) throw Error(name_ + " is too short");
  std::vector<Value> values;
  values.reserve(length);
  for (std::uint64_t row = offset; row < offset + length; ++row) values.push_back((*this)[row]);
  return values;
}

template void write_packed_column<Vertex>(const Handle&, const std::string&, const PackedColumn&);
template void write_packed_column<std::int64_t>(const Handle&, const std::string&, const PackedColumn&);
template void write_packed_column<std::string>(const Handle&, const std::string&, const PackedColumn&);
template class ColumnWriter<bool>;
template class ColumnWriter<Vertex>;
template class ColumnWriter<std::int64_t>;
template class ColumnWriter<double>;
template class ColumnWriter<std::string>;
template class ColumnWriter<Hash>;
template class ColumnReader<bool>;
template class ColumnReader<Vertex>;
template class ColumnReader<std::int64_t>;
template class ColumnReader<double>;
template class ColumnReader<std::string>;
template class ColumnReader<Hash>;

}  // namespace tsslab::hdf5
