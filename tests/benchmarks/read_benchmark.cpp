// read_benchmark prints, for docs/network-formats.md, how fast edge lists of one and ten million lines are
// read, from the file to a network without duplicates. Each figure is the best of three runs, in CPU seconds.

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "tsslab/base/random.hpp"
#include "tsslab/formats/read_network.hpp"

namespace tsslab {
namespace {

struct Shape {
  const char* name;
  bool sorted;  // by source, as published lists are
  const char* prefix;
  bool weighted;
};

struct Cost {
  double seconds = 1e9;
  double megabytes = 0;
};

// Ten lines for each vertex, with targets drawn uniformly, which is the worst case for the caches.
void write_edge_list(const std::filesystem::path& path, const Shape& shape, std::uint64_t lines) {
  std::ofstream file(path);
  Random random(1);
  const std::uint64_t vertices = lines / 10;
  for (std::uint64_t line = 0; line < lines; ++line) {
    const std::uint64_t from = shape.sorted ? line / 10 : random.below(vertices);
    file << fmt::format("{0}{1}\t{0}{2}", shape.prefix, from, random.below(vertices));
    file << (shape.weighted ? fmt::format("\t0.{}\n", 100 + random.below(900)) : "\n");
  }
}

// In a process of its own, so that the peak of memory is this reading's.
Cost cost_of_reading(const std::filesystem::path& path, std::uint64_t lines) {
  Cost best;
  for (int run = 0; run < 3; ++run) {
    const pid_t child = fork();
    if (child == 0) {
      ReadReport report;
      const Network network = read_network(path, {.directed = false}, &report);
      _exit(network.links.size() + report.duplicates + report.self_loops == lines ? 0 : 1);
    }
    int status = 1;
    rusage usage{};
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0)
      throw std::runtime_error("reading failed");
    const auto seconds = [](timeval time) {
      return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    best.seconds = std::min(best.seconds, seconds(usage.ru_utime) + seconds(usage.ru_stime));
    best.megabytes = static_cast<double>(usage.ru_maxrss) / 1000;
  }
  return best;
}

void print_reading_table() {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("tsslab-read-benchmark-{}.txt", getpid());
  fmt::print("| edge list | million lines/s at 1 M | at 10 M | time, 10 M / 1 M | MB at 1 M | at 10 M |\n");
  fmt::print("| --- | --- | --- | --- | --- | --- |\n");
  for (const Shape& shape :
       {Shape{"numbers, sorted by source", true, "", false}, Shape{"numbers, shuffled", false, "", false},
        Shape{"numbers, sorted, with weights", true, "", true}, Shape{"names, sorted", true, "user", false}}) {
    const auto measure = [&](std::uint64_t lines) {
      write_edge_list(path, shape, lines);
      return cost_of_reading(path, lines);
    };
    const Cost small = measure(1'000'000);
    const Cost large = measure(10'000'000);
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.0f} | {:.0f} |\n", shape.name, 1 / small.seconds,
               10 / large.seconds, large.seconds / small.seconds, small.megabytes, large.megabytes);
    std::fflush(stdout);
  }
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace tsslab

int main() {
  try {
    tsslab::print_reading_table();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
