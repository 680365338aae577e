#include "tsslab/runner/verify.hpp"

#include <fmt/format.h>

#include <map>

#include "tsslab/algorithms/bounds/certificate.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab {
namespace {

Instance stored_instance(const Store& store, const Hash& hash) {
  const auto source = store.instances.find(hash);
  if (source == store.instances.end()) throw std::invalid_argument("its instance is missing");
  return from_arrays(source->second->instance(hash));
}

std::string certificate_fault(const Run& run, const Problem& problem) {
  const bool claims_one = run.bound_basis == "certificate";
  if (run.certificate.empty()) return claims_one ? "the certificate of its lower bound is missing" : "";
  try {
    const Amount proven = certified_bound(problem, run.certificate);
    if (proven >= run.lower_bound || !claims_one) return {};
    return fmt::format("its certificate proves a lower bound of {}, not {}", proven, run.lower_bound);
  } catch (const std::invalid_argument& error) {
    return fmt::format("the certificate of its lower bound is wrong: {}", error.what());
  }
}

// What `check` returns, or else why it could not be done.
std::string fault_or_failure(const std::function<std::string()>& check) {
  try {
    return check();
  } catch (const std::invalid_argument& error) {
    return error.what();
  } catch (const DamagedResults& error) {
    return error.what();
  }
}

}  // namespace

std::string fault_of(const Run& run, const Instance& instance, std::int64_t required) {
  const std::int64_t activated = reference_spread(instance, run.target_set);
  const std::int64_t seeds = std::ssize(run.target_set);
  if (activated < required)
    return fmt::format("its {} seeds activate {} vertices of {} required", seeds, activated, required);
  if (seeds != run.size) return fmt::format("its size is {}, but its target set has {} seeds", run.size, seeds);
  if (activated != run.activated)
    return fmt::format("it activates {} vertices, not {} as stored", activated, run.activated);
  if (run.trace_sizes.empty() || run.trace_sizes.back() != seeds) {
    return fmt::format("its trace does not end at its {} seeds", seeds);
  }
  if (!std::ranges::is_sorted(run.trace_sizes, std::greater()) || !std::ranges::is_sorted(run.trace_iterations)) {
    return "its trace is out of order";
  }
  if (seeds < run.lower_bound || run.optimal != (seeds == run.lower_bound)) {
    return fmt::format("its {} seeds contradict its lower bound of {} or its claim to be optimal", seeds,
                       run.lower_bound);
  }
  return certificate_fault(run, {instance, static_cast<Vertex>(required)});
}

Verification verify_store(const Store& store) {
  const Matrix& matrix = store.matrix;
  Verification verification{.faults = store.damage};
  // By instance, so that one is in memory at a time, and in the order of the file.
  std::map<Hash, std::size_t> group_of;
  std::vector<std::vector<const JobRow*>> groups;
  for (const std::vector<JobRow>* jobs : {&matrix.jobs, &matrix.kept}) {
    for (const JobRow& job : *jobs) {
      if (!store.done(job.id)) continue;
      const std::size_t group =
          group_of.try_emplace(matrix.networks[job.network].instance, groups.size()).first->second;
      if (group == groups.size()) groups.emplace_back();
      groups[group].push_back(&job);
      ++verification.runs;
    }
  }
  for (const std::vector<const JobRow*>& jobs : groups) {
    const NetworkInfo& network = matrix.networks[jobs.front()->network];
    const std::string unusable = fault_or_failure([&] {
      const Instance instance = stored_instance(store, network.instance);
      for (const JobRow* job : jobs) {
        const std::string fault = fault_or_failure(
            [&] { return fault_of(store.find(job->id)->read(), instance, matrix.networks[job->network].required); });
        if (!fault.empty()) verification.faults.push_back(matrix.describe(*job) + ": " + fault);
      }
      return std::string();
    });
    if (!unusable.empty()) verification.faults.push_back(network.label + ": " + unusable);
  }
  return verification;
}

}  // namespace tsslab
