#include "tsslab/parallel/child_process.hpp"

#include <gtest/gtest.h>

#include <csignal>
#include <fstream>

namespace tsslab {
namespace {

struct ChildOutput {
  std::string output, errors;
};

ChildOutput read_to_end(ChildProcess& child) {
  ChildOutput all;
  while (!child.status()) child.read(std::chrono::seconds(1), all.output, all.errors);
  while (child.read({}, all.output, all.errors)) continue;
  return all;
}

TEST(ChildProcess, PassesWordsStreamsAndStatus) {
  ChildProcess child;
  child.start({.words = {"/bin/sh", "-c", "cat; echo \"$0\" >&2; pwd; exit 3", "a b; $c"}, .folder = "/"});
  EXPECT_TRUE(child.write_input("in\n"));
  child.close_input();
  const ChildOutput all = read_to_end(child);
  EXPECT_EQ(all.output, "in\n/\n");
  EXPECT_EQ(all.errors, "a b; $c\n");
  EXPECT_EQ(describe_exit(child.status().value_or(0)), "ended with status 3");
}

TEST(ChildProcess, HidesTheLaunchersVariables) {
  ::setenv("PMIX_RANK", "1", 1);
  ChildProcess child;
  child.start({.words = {"/bin/sh", "-c", "echo $PMIX_RANK$TSSLAB_GUARD_OF$HOME"}, .environment = {"HOME=h"}});
  ::unsetenv("PMIX_RANK");
  EXPECT_EQ(read_to_end(child).output, "h\n");
}

TEST(ChildProcess, NamesAProgramThatCannotStart) {
  ChildProcess child;
  EXPECT_THROW(child.start({.words = {"/no/such/program"}}), std::system_error);
}

TEST(ChildProcess, LeavesNoDescendantOrFile) {
  std::filesystem::path scratch;
  ChildOutput all;
  {
    ChildProcess child;
    scratch = child.scratch_folder();
    std::ofstream(scratch / "file") << "text";
    child.start({.words = {"/bin/sh", "-c", "setsid sh -c 'echo $$; exec sleep 100' & wait"}});
    while (!all.output.ends_with('\n')) child.read(std::chrono::seconds(1), all.output, all.errors);
    child.signal(SIGTERM);
    read_to_end(child);
    EXPECT_EQ(child.status(), SIGTERM);
    EXPECT_EQ(::kill(std::stoi(all.output), 0), 0);
  }
  EXPECT_NE(::kill(std::stoi(all.output), 0), 0);
  EXPECT_FALSE(exists(scratch));
}

}  // namespace
}  // namespace tsslab
