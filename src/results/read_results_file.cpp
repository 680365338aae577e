#include <fcntl.h>
#include <fmt/format.h>

#include <map>

#include "tsslab/results/file.hpp"
#include "tsslab/results/results_file.hpp"
#include "tsslab/results/table.hpp"

namespace tsslab {
namespace {

using hdf5::ColumnReader;

// Runs `read`, and turns a failure of the library into a message about the file.
auto reading(const std::filesystem::path& path, auto read) {
  try {
    return read();
  } catch (const hdf5::Error& error) {
    throw DamagedResults({path}, fmt::format("this results file is damaged ({})", error.what()),
                         "restore it from a copy, or move it away");
  }
}

hdf5::Handle open_results(const std::filesystem::path& path) {
  constexpr std::string_view kSignature = "\x89HDF";
  const auto foreign = [&] {
    return InputError({path}, "this is not a tsslab results file", "it is left untouched; name another file");
  };
  if (File(path, O_RDONLY).read(0, kSignature.size()) != kSignature) throw foreign();
  hdf5::Handle file = hdf5::open_file(path);
  try {
    if (hdf5::text_attribute(file, "format") != kResultsFormat) throw foreign();
  } catch (const hdf5::Error&) {
    throw foreign();
  }
  if (const std::int64_t version = hdf5::integer_attribute(file, "format_version"); version > kResultsVersion) {
    throw InputError({path}, fmt::format("a later version of tsslab wrote this file, in format {}", version),
                     "use that version");
  }
  return file;
}

template <class Record>
std::vector<Record> read_table(const hdf5::Handle& file, const std::string& name) {
  Record record;
  TableReader table(file, name);
  table.bind_fields(record);
  std::vector<Record> records;
  for (std::uint64_t row = 0; row < table.size(); ++row) {
    table.read_row(row);
    records.push_back(record);
  }
  return records;
}

// Turns the labels of stored rows back into entries.
class JobRowReader {
 public:
  explicit JobRowReader(const Matrix& matrix) {
    for (std::uint32_t i = 0; i < matrix.networks.size(); ++i) networks_[matrix.networks[i].label] = i;
    for (std::uint32_t i = 0; i < matrix.algorithms.size(); ++i) algorithms_[matrix.algorithms[i].label] = i;
  }

  JobRow read(const Hash& id, const JobCells& cells) const {
    return {id, index_of(networks_, cells.network), index_of(algorithms_, cells.algorithm), cells.seed, cells.position};
  }

 private:
  using Index = std::map<std::string, std::uint32_t>;

  static std::uint32_t index_of(const Index& index, const std::string& label) {
    const auto found = index.find(label);
    if (found == index.end()) throw hdf5::Error("no entry has the label '" + label + "'");
    return found->second;
  }

  Index networks_, algorithms_;
};

class ResultsSource : public RunSource {
 public:
  explicit ResultsSource(const std::filesystem::path& path)
      : path_(path), file_(open_results(path)), runs_(file_, "runs") {
    runs_.bind_fields(run_);
  }

  Run run(std::uint64_t row) override {
    return reading(path_, [&] {
      runs_.read_row(row);
      const std::uint64_t launch = run_.launch_id;
      run_.launch_id = launch < launches_.size() ? launches_[launch].id : 0;
      return std::exchange(run_, {});
    });
  }

  InstanceArrays instance(const Hash& hash) override {
    return reading(path_, [&] {
      const hdf5::Handle group = hdf5::open_group(file_, "instances/" + hash.hex());
      InstanceArrays arrays{.hash = hash,
                            .decimals = hdf5::integer_attribute(group, "decimals"),
                            .zero_is_active = hdf5::text_attribute(group, "zero_threshold") == "active"};
      InstanceArrays::arrays(arrays, [&]<class Value>(const char* name, std::vector<Value>& values) {
        values = ColumnReader<Value>(group, name).all();
      });
      return arrays;
    });
  }

  void fill(Store& store) {
    Matrix& matrix = store.matrix;
    const hdf5::Handle experiment = hdf5::open_group(file_, "experiment");
    matrix.name = hdf5::text_attribute(file_, "name");
    matrix.yaml = hdf5::read_text(experiment, "yaml");
    matrix.fingerprint = hdf5::parse_hash(hdf5::text_attribute(experiment, "fingerprint"));
    matrix.whole_size = hdf5::integer_attribute(experiment, "matrix_jobs");
    matrix.shard_count = hdf5::integer_attribute(experiment, "shard_count");
    matrix.shards = ColumnReader<std::int64_t>(experiment, "shards").all();
    matrix.networks = read_table<NetworkInfo>(file_, "networks");
    matrix.algorithms = read_table<AlgorithmInfo>(file_, "algorithms");
    store.launches = launches_ = read_table<Launch>(file_, "provenance");
    for (const NetworkInfo& network : matrix.networks) {
      if (hdf5::has_child(file_, "instances/" + network.instance.hex())) store.instances[network.instance] = this;
    }
    fill_jobs(store);
    if (const auto listed = hdf5::integer_attribute(experiment, "listed_jobs"); listed != std::ssize(matrix.jobs)) {
      store.damage.push_back(
          fmt::format("{}: it was written with {} jobs and now lists {}", path_.string(), listed, matrix.jobs.size()));
    }
  }

 private:
  void fill_jobs(Store& store) {
    Matrix& matrix = store.matrix;
    const JobRowReader rows(matrix);
    RunHead head;
    JobCells cells;
    std::string status;
    bool current = false;
    std::int64_t required = 0, lost_attempts = 0;
    TableReader runs(file_, "runs");
    runs.bind_fields(head);
    runs.bind_fields(cells);
    runs.bind("status", status);
    runs.bind("current", current);
    runs.bind("required", required);
    for (std::uint64_t row = 0; row < runs.size(); ++row) {
      runs.read_row(row);
      const JobRow job = rows.read(head.job_id, cells);
      if (required != matrix.networks[job.network].required || (status == "done") != head.done()) {
        throw hdf5::Error(fmt::format("row {} of /runs contradicts itself or its network", row));
      }
      (current ? matrix.jobs : matrix.kept).push_back(job);
      store.add_run(job.id, {this, row, head});
      if (const std::uint64_t twin = store.find(job.id)->position; twin != row && !same_result(run(twin), run(row))) {
        throw hdf5::Error(fmt::format("rows {} and {} of /runs are one job and differ", twin, row));
      }
    }
    TableReader pending(file_, "pending");
    pending.bind("job_id", head.job_id);
    pending.bind_fields(cells);
    pending.bind("lost_attempts", lost_attempts);
    for (std::uint64_t row = 0; row < pending.size(); ++row) {
      pending.read_row(row);
      matrix.jobs.push_back(rows.read(head.job_id, cells));
      if (lost_attempts > 0) store.unfinished[head.job_id] = static_cast<int>(lost_attempts);
    }
    std::ranges::sort(matrix.jobs, {}, &JobRow::position);
  }

  std::filesystem::path path_;
  hdf5::Handle file_;
  Run run_;
  TableReader runs_;
  std::vector<Launch> launches_;
};

}  // namespace

void read_results_file(const std::filesystem::path& path, Store& store) {
  reading(path, [&] {
    auto source = std::make_unique<ResultsSource>(path);
    source->fill(store);
    store.sources.push_back(std::move(source));
  });
}

}  // namespace tsslab
