#include "tsslab/formats/text/unpacker.hpp"

#include <fmt/format.h>

#ifdef TSSLAB_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

#include <clocale>

#include "tsslab/formats/limits.hpp"
#include "tsslab/formats/text/words.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab::formats {

std::string_view packing_of(std::string_view start) {
  const auto at = [start](std::size_t offset) { return start.substr(std::min(offset, start.size())); };
  if (start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06")) return "zip archive";
  if (start.starts_with("BZh") && (at(4).starts_with("1AY&SY") || at(4).starts_with("\x17rE8P"))) return "bzip2 file";
  if (start.starts_with("\xFD\x37zXZ")) return "xz file";
  if (start.starts_with("\x28\xB5\x2F\xFD")) return "zstd file";
  // Text may hold "ustar" by chance, but no zero byte.
  return at(257).starts_with("ustar") && start.find('\0') < 257 ? "tar archive" : "";
}

bool Unpacker::skip_member(std::uint64_t most) {
  for (const std::uint64_t start = total_; !fault_ && total_ - start <= most;) {
    if (underflow() == traits_type::eof()) return true;
  }
  return false;
}

#ifdef TSSLAB_HAS_LIBARCHIVE

namespace {

// The library converts the members' names to the thread's locale, and loses those that it cannot hold.
class Utf8Locale {
 public:
  Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(utf8_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_;
  locale_t before_;
};

}  // namespace

Unpacker::Unpacker(ByteSource& bytes, const ByteSource& file, std::string_view packing)
    : bytes_(bytes), file_(file), packing_(packing), archive_(archive_read_new(), archive_read_free) {
  archive* const reader = archive_.get();
  if (reader == nullptr) throw std::bad_alloc();
  if (packing == "zip archive") {
    archive_read_support_format_zip_streamable(reader);
  } else {
    archive_read_support_format_tar(reader);
  }
  if (packing.ends_with("file")) {
    archive_read_support_filter_bzip2(reader);
    archive_read_support_filter_xz(reader);
    archive_read_support_filter_zstd(reader);
    archive_read_support_format_raw(reader);
    archive_read_support_format_empty(reader);
  }
  const auto feed = [](archive*, void* self, const void** piece) -> la_ssize_t {
    Unpacker& unpacker = *static_cast<Unpacker*>(self);
    try {
      unpacker.packed_.clear();
      unpacker.bytes_.append_to(unpacker.packed_);
    } catch (...) {
      unpacker.fault_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
    *piece = unpacker.packed_.data();
    return static_cast<la_ssize_t>(unpacker.packed_.size());
  };
  if (archive_read_open(reader, this, nullptr, feed, nullptr) != ARCHIVE_OK) refuse_damage();
}

void Unpacker::refuse_damage() {
  const char* const reason = archive_error_string(archive_.get());
  const std::string said = reason == nullptr ? "" : lower(trim(reason));
  const bool locked = contains(said, "passphrase") || contains(said, "encrypt");
  if (!fault_) {
    fault_ = std::make_exception_ptr(
        InputError({bytes_.name()},
                   fmt::format("the {} is {}{}", packing_, locked ? "encrypted" : "truncated or corrupt",
                               said.empty() ? "" : " (" + said + ")"),
                   locked ? "unpack it with its password" : "download or copy it again"));
  }
  std::rethrow_exception(fault_);
}

std::optional<std::string> Unpacker::next_member() {
  const Utf8Locale locale;
  for (archive_entry* entry = nullptr;;) {
    // Passed over here, the rest counts towards the limit.
    if (members_ != 0) skip_member(UINT64_MAX);
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status == ARCHIVE_EOF) break;
    if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) refuse_damage();
    if (++members_ > kMaxMembers) {
      throw InputError({bytes_.name()}, fmt::format("the archive passes the limit of {} members", kMaxMembers),
                       "unpack the one that you need");
    }
    if (archive_format(archive_.get()) == ARCHIVE_FORMAT_RAW) return "";
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry) != nullptr) continue;
    const char* const path = archive_entry_pathname(entry);
    return path == nullptr || *path == '\0' ? fmt::format("member-{}", members_) : path;
  }
  // Gzip's checksum comes after the end of a tar archive.
  for (std::uint64_t rest = 0; rest < kFreeUnpackedBytes && bytes_.append_to(packed_); packed_.clear()) {
    rest += packed_.size();
  }
  return std::nullopt;
}

Unpacker::int_type Unpacker::underflow() {
  unpacked_.resize(std::size_t{256} << 10);
  const la_ssize_t size = archive_read_data(archive_.get(), unpacked_.data(), unpacked_.size());
  if (size < 0) refuse_damage();
  total_ += static_cast<std::uint64_t>(size);
  // The file is read ahead of the library.
  const auto used = static_cast<std::uint64_t>(archive_filter_bytes(archive_.get(), -1));
  if (total_ > kFreeUnpackedBytes + kMaxPackingRatio * std::min(file_.taken(), used)) {
    fault_ = std::make_exception_ptr(InputError(
        {bytes_.name()},
        fmt::format("the {} unpacks to more than the limit of {} times its size", packing_, kMaxPackingRatio),
        "if it is sound, unpack it first"));
    std::rethrow_exception(fault_);
  }
  setg(unpacked_.data(), unpacked_.data(), unpacked_.data() + size);
  return size == 0 ? traits_type::eof() : traits_type::to_int_type(unpacked_[0]);
}

#else

Unpacker::Unpacker(ByteSource& bytes, const ByteSource& file, std::string_view packing)
    : bytes_(bytes), file_(file), packing_(packing) {
  refuse_damage();
}

void Unpacker::refuse_damage() {
  throw InputError({bytes_.name()},
                   fmt::format("this tsslab was built without libarchive, so it reads no {}", packing_),
                   "unpack the file, or install libarchive (Debian and Ubuntu: libarchive-dev) and build tsslab again");
}

std::optional<std::string> Unpacker::next_member() { return std::nullopt; }
Unpacker::int_type Unpacker::underflow() { return traits_type::eof(); }

#endif

}  // namespace tsslab::formats
