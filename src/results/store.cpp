#include "tsslab/results/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cerrno>
#include <cstdio>

#include "tsslab/graph/codec.hpp"
#include "tsslab/results/journal.hpp"
#include "tsslab/results/output_lock.hpp"
#include "tsslab/results/results_file.hpp"

namespace tsslab {
namespace {

class JournalSource : public RunSource {
 public:
  explicit JournalSource(File file) : reader_(std::move(file)) {}

  Run run(std::uint64_t position) override { return decode_stored<Run>(reader_.content_at(position)); }
  InstanceArrays instance(const Hash& hash) override {
    return decode_stored<InstanceArrays>(reader_.content_at(instance_offsets_.at(hash)));
  }

  // Harmless on a results file that has the journal's runs already, as after a kill just before the journal's removal.
  JournalScan replay(Store& store) {
    return reader_.scan([&](RecordKind kind, std::string_view content, std::uint64_t offset) {
      if (kind == RecordKind::kRun) {
        const auto head = decode<RunHead>(content);
        store.add_run(head.job_id, {this, offset, head});
        store.unfinished.erase(head.job_id);
      } else if (kind == RecordKind::kStarted) {
        for (const Hash& id : decode<std::vector<Hash>>(content)) ++store.unfinished[id];
      } else if (kind == RecordKind::kReturned) {
        for (const Hash& id : decode<std::vector<Hash>>(content)) {
          if (--store.unfinished[id] <= 0) store.unfinished.erase(id);
        }
      } else if (kind == RecordKind::kMatrix) {
        store.supersede(decode_stored<Matrix>(content, reader_.layout()));
      } else if (kind == RecordKind::kLaunch) {
        store.add_launch(decode_stored<Launch>(content));
      } else if (kind == RecordKind::kInstance) {
        const auto hash = decode<Hash>(content);
        instance_offsets_[hash] = offset;
        store.instances[hash] = this;
      }
    });
  }

 private:
  JournalReader reader_;
  std::unordered_map<Hash, std::uint64_t, HashBits> instance_offsets_;
};

void read_journal(File file, Store& store) {
  const std::string name = file.path();
  auto source = std::make_unique<JournalSource>(std::move(file));
  const JournalScan scan = source->replay(store);
  store.journal = store.sources.emplace_back(std::move(source)).get();
  store.journal_end = scan.sound_end;
  for (const auto& [begin, end] : scan.damaged) {
    store.damage.push_back(fmt::format("{}: bytes {} to {} are damaged; the records before and after them are kept",
                                       name, begin, end - 1));
  }
  if (scan.torn_bytes > 0) {
    store.notes.push_back(fmt::format("{}: the last {} bytes are an incomplete or damaged record, which is left out",
                                      name, scan.torn_bytes));
  }
}

// Whether a file is there. Throws InputError for a folder or a device.
bool is_present(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(path, ignored);
  if (exists(status) && !is_regular_file(status)) {
    throw InputError({path}, is_directory(status) ? "this is a folder" : "this is not a regular file",
                     "name a results file, such as results.h5");
  }
  return exists(status);
}

}  // namespace

const StoredRun* Store::find(const Hash& job_id) const {
  const auto found = runs.find(job_id);
  return found == runs.end() ? nullptr : &found->second;
}

bool Store::done(const Hash& job_id) const {
  const StoredRun* run = find(job_id);
  return run != nullptr && run->done();
}

JobCounts Store::count(const std::vector<JobRow>& jobs) const {
  JobCounts counts;
  for (const JobRow& job : jobs) {
    const StoredRun* run = find(job.id);
    ++(run == nullptr ? counts.remaining : run->done() ? counts.done : counts.failed);
  }
  return counts;
}

void Store::add_run(const Hash& job_id, const StoredRun& run) {
  StoredRun& known = runs.try_emplace(job_id, run).first->second;
  if (!known.done()) known = run;
}

void Store::add_launch(const Launch& launch) {
  if (std::ranges::find(launches, launch.id, &Launch::id) == launches.end()) launches.push_back(launch);
}

void Store::supersede(Matrix next) {
  next.keep_finished(matrix, [this](const Hash& id) { return done(id); });
  matrix = std::move(next);
}

std::filesystem::path results_path(const std::filesystem::path& given) {
  constexpr int kMostLinks = 40;
  if (given.filename().empty()) throw InputError({given}, "this is not a file name", "name one, such as results.h5");
  std::filesystem::path path = given;
  if (path.extension() == kJournalSuffix) path.replace_extension();
  std::error_code ignored;
  for (int links = 0; links < kMostLinks && is_symlink(path, ignored); ++links) {
    path = path.parent_path() / read_symlink(path);
  }
  is_present(path);
  return path;
}

Store open_store(const std::filesystem::path& path) {
  Store store;
  // The journal is opened first: a run that ends meanwhile replaces the results file before it deletes the journal.
  const std::filesystem::path journal_path = with_suffix(path, kJournalSuffix);
  std::optional<File> journal = is_present(journal_path) ? File::open_if_present(journal_path, O_RDONLY) : std::nullopt;
  if (is_present(path) && file_size(path) > 0) read_results_file(path, store);
  if (journal) read_journal(std::move(*journal), store);
  return store;
}

Store open_existing_store(const std::filesystem::path& path) {
  Store store = open_store(results_path(path));
  if (store.sources.empty()) {
    throw InputError({path}, "there are no results and no journal under this name",
                     "give the path that `tsslab run` had after -o");
  }
  return store;
}

void save_store(Store& store, const std::filesystem::path& path) {
  store.matrix.drop_unused_entries();
  const std::filesystem::path partial = scratch_path(path, 0);
  const ScopedRemoval removal(partial);
  write_results_file(partial, store);
  File(partial, O_WRONLY).sync();
  std::error_code absent;
  const std::filesystem::file_status old = std::filesystem::status(path, absent);
  if (!absent) std::filesystem::permissions(partial, old.permissions(), absent);
  if (std::rename(partial.c_str(), path.c_str()) != 0) throw file_error("write", path, errno);
  sync_folder_of(path);
  std::filesystem::remove(with_suffix(path, kJournalSuffix));
}

}  // namespace tsslab
