#include "tsslab/runner/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <utility>

#include "tsslab/runner/environment.hpp"
#include "tsslab/runner/exit_status.hpp"

namespace tsslab {
namespace {

constexpr double kRedrawSeconds = 0.5, kFirstLineSeconds = 1, kLongestLineGapSeconds = 60;

std::string format_rate(double per_second) {
  if (per_second >= 1) return fmt::format("{:.{}f} jobs/s", per_second, per_second < 100 ? 1 : 0);
  return per_second >= 1.0 / 60 ? fmt::format("{:.1f} jobs/min", per_second * 60)
                                : fmt::format("{:.1f} jobs/h", per_second * 3600);
}

}  // namespace

std::string format_duration(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  const long whole = std::lround(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

std::string counted(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Progress::Progress(const JobCounts& at_start)
    : done_at_start_(at_start.done),
      terminal_(::isatty(STDERR_FILENO) != 0 && environment_text("TERM") != "dumb"),
      next_seconds_(terminal_ ? 0 : kFirstLineSeconds) {}

void Progress::show(const JobCounts& counts, double finished_share) {
  const double seconds = elapsed();
  std::string line = fmt::format("{}/{} jobs done", counts.done, counts.done + counts.failed + counts.remaining);
  if (counts.failed > 0) line += fmt::format(", {} failed", counts.failed);
  if (finished_share > 0) {
    line += fmt::format(", {}, about {} left", format_rate(static_cast<double>(counts.done - done_at_start_) / seconds),
                        format_duration(seconds * (1 - finished_share) / finished_share));
  }
  if (terminal_) {
    std::fprintf(stderr, "\r%s\033[K", line.c_str());
    drawn_ = true;
  } else {
    tell(line);
  }
  next_seconds_ = seconds + (terminal_ ? kRedrawSeconds : std::min(seconds, kLongestLineGapSeconds));
}

void Progress::interject(std::string_view text) {
  erase_line();
  tell(text);
}

void Progress::erase_line() {
  if (std::exchange(drawn_, false)) std::fputs("\r\033[K", stderr);
}

}  // namespace tsslab
