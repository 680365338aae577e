#include <fcntl.h>
#include <fmt/format.h>

#include <map>

#include "tsslab/results/columns.hpp"
#include "tsslab/results/file.hpp"
#include "tsslab/results/results_file.hpp"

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
  const hdf5::Handle group = hdf5::open_group(file, name);
  std::vector<Record> records;
  const Record blank;
  Record::fields(blank, [&]<class Value>(std::string_view column_name, const Value&) {
    ColumnReader<Value> column(group, std::string(column_name));
    if (records.empty()) records.resize(column.size());
    for (std::size_t row = 0; row < records.size(); ++row) {
      Record::fields(records[row], [&]<class Field>(std::string_view field_name, Field& field) {
        if constexpr (std::is_same_v<Field, Value>) {
          if (field_name == column_name) field = column[row];
        }
      });
    }
  });
  return records;
}

// Turns the labels of stored rows back into entries.
class JobRowReader {
 public:
  explicit JobRowReader(const Matrix& matrix) {
    for (std::uint32_t i = 0; i < matrix.networks.size(); ++i) networks_[matrix.networks[i].label] = i;
    for (std::uint32_t i = 0; i < matrix.algorithms.size(); ++i) algorithms_[matrix.algorithms[i].label] = i;
  }

  JobRow read(JobColumns<ColumnReader>& columns, std::uint64_t row) const {
    return {columns.job_id[row], index_of(networks_, columns.network[row]),
            index_of(algorithms_, columns.algorithm[row]), columns.seed[row], columns.position[row]};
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
      : path_(path),
        file_(open_results(path)),
        runs_(hdf5::open_group(file_, "runs")),
        trace_iterations_(file_, "traces/iteration"),
        trace_sizes_(file_, "traces/size"),
        trace_seconds_(file_, "traces/seconds"),
        vertices_(file_, "target_sets/vertices") {}

  Run run(std::uint64_t row) override {
    return reading(path_, [&] {
      Run run{head(row)};
      run.activated = runs_.activated[row];
      run.lower_bound = runs_.lower_bound[row];
      run.optimal = runs_.optimal[row];
      run.iterations = runs_.iterations[row];
      run.evaluations = runs_.evaluations[row];
      run.seconds = runs_.seconds[row];
      run.stop_reason = runs_.stop_reason[row];
      if (const std::uint64_t launch = runs_.launch[row]; launch < launches_.size()) {
        run.launch_id = launches_[launch].id;
      }
      run.rank = runs_.rank[row];
      const std::uint64_t offset = runs_.trace_offset[row], length = runs_.trace_length[row];
      run.trace_iterations = trace_iterations_.slice(offset, length);
      run.trace_seconds = trace_seconds_.slice(offset, length);
      run.trace_sizes = trace_sizes_.slice(offset, length);
      run.target_set = vertices_.slice(runs_.set_offset[row], runs_.set_length[row]);
      return run;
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
  RunHead head(std::uint64_t row) { return {runs_.job_id[row], runs_.size[row], runs_.error[row], runs_.note[row]}; }

  void fill_jobs(Store& store) {
    Matrix& matrix = store.matrix;
    const JobRowReader rows(matrix);
    const std::uint64_t run_count = runs_.job_id.size();
    runs_.for_each([&](auto&... columns) {
      if (((columns.size() != run_count) || ...)) throw hdf5::Error("the columns of /runs differ in length");
    });
    for (std::uint64_t row = 0; row < run_count; ++row) {
      const JobRow job = rows.read(runs_, row);
      const std::int64_t size = runs_.size[row];
      if (runs_.required[row] != matrix.networks[job.network].required ||
          (runs_.status[row] == "done") != (size >= 0)) {
        throw hdf5::Error(fmt::format("row {} of /runs contradicts itself or its network", row));
      }
      (runs_.current[row] ? matrix.jobs : matrix.kept).push_back(job);
      store.add_run(job.id, {this, row, head(row)});
      if (const std::uint64_t twin = store.find(job.id)->position; twin != row && !same_result(run(twin), run(row))) {
        throw hdf5::Error(fmt::format("rows {} and {} of /runs are one job and differ", twin, row));
      }
    }
    JobColumns<ColumnReader> pending(hdf5::open_group(file_, "pending"));
    ColumnReader<std::int64_t> lost_attempts(file_, "pending/lost_attempts");
    for (std::uint64_t row = 0; row < pending.job_id.size(); ++row) {
      matrix.jobs.push_back(rows.read(pending, row));
      if (lost_attempts[row] > 0) store.unfinished[matrix.jobs.back().id] = static_cast<int>(lost_attempts[row]);
    }
    std::ranges::sort(matrix.jobs, {}, &JobRow::position);
  }

  std::filesystem::path path_;
  hdf5::Handle file_;
  RunColumns<ColumnReader> runs_;
  ColumnReader<std::int64_t> trace_iterations_, trace_sizes_;
  ColumnReader<double> trace_seconds_;
  ColumnReader<Vertex> vertices_;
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
