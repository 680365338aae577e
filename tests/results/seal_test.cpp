#include "tsslab/results/seal.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>

#include <random>

#include "support/scratch_folder.hpp"

namespace tsslab {
namespace {

class SealTest : public ::testing::Test {
 protected:
  static constexpr std::size_t kBlock = 4096;

  std::string sealed_noise(std::size_t size) {
    std::string content(size, '\0');
    for (char& byte : content) byte = static_cast<char>(random_());
    append_seal(holding(content));
    return folder_.read("file");
  }

  File holding(const std::string& bytes) {
    folder_.write("file", bytes);
    return {folder_ / "file", O_RDWR};
  }

  std::mt19937 random_{1};
  testing::ScratchFolder folder_;
};

TEST_F(SealTest, NoWrongBytePassesAndEachInTheContentIsRebuilt) {
  for (const std::size_t size : {std::size_t{1}, kBlock, 5 * kBlock + 7}) {
    const std::string whole = sealed_noise(size);
    ASSERT_EQ(check_seal(holding(whole)), Seal::kWhole);
    // All of the checksums and the footer, and a sample of the rest.
    for (std::size_t at = 0; at < whole.size(); at += at + 400 < whole.size() ? 331 : 1) {
      std::string damaged = whole;
      damaged[at] = static_cast<char>(damaged[at] ^ (1 << (at % 8)));
      const File file = holding(damaged);
      ASSERT_EQ(check_seal(file), at + 8 < whole.size() ? Seal::kBroken : Seal::kAbsent) << at;
      const bool repaired = repair_from_seal(file);
      ASSERT_TRUE(repaired || at >= size) << at;
      ASSERT_TRUE(file.read(0, size) == whole.substr(0, size)) << at;
    }
  }
}

TEST_F(SealTest, AStretchIsRebuiltUntilAGroupLosesTwoBlocks) {
  constexpr std::size_t kGroups = 10, kSize = kGroups * 32 * kBlock;
  const std::string whole = sealed_noise(kSize);
  for (const std::size_t blocks : {kGroups, kGroups + 1}) {
    const File file = holding(std::string(whole).replace(250 * kBlock, blocks * kBlock, blocks * kBlock, '\0'));
    EXPECT_EQ(repair_from_seal(file), blocks == kGroups);
    EXPECT_EQ(check_seal(file), blocks == kGroups ? Seal::kWhole : Seal::kBroken);
    EXPECT_TRUE(file.read(251 * kBlock, (kGroups - 1) * kBlock) == whole.substr(251 * kBlock, (kGroups - 1) * kBlock));
  }
}

}  // namespace
}  // namespace tsslab
