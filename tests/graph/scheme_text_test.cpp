#include "tsslab/graph/scheme_text.hpp"

#include <gmock/gmock.h>

#include "tsslab/base/input_error.hpp"

namespace tsslab {
namespace {

TEST(SchemeText, EverySpellingGivesTheSameScheme) {
  for (const char* text : {"uniform:1:1000", "uniform:1-1_000", "uniform(1..1e3)", "type=uniform,max=1000,min=1",
                           "{type: uniform, min: 1, max: 1e3}", R"({"min": 1, "max": 1000, "type": "uniform"})"}) {
    const WeightScheme weights = read_weight_scheme(text, "--weights");
    EXPECT_EQ(weights.type, WeightScheme::Type::kUniform) << text;
    EXPECT_EQ(weights.min, Decimal(1)) << text;
    EXPECT_EQ(weights.max, Decimal(1000)) << text;
  }
  EXPECT_EQ(read_weight_scheme("constant", "--weights").value, Decimal(1));
  EXPECT_EQ(read_threshold_scheme("majority", "--thresholds").type, ThresholdScheme::Type::kMajority);
}

TEST(SchemeText, AFaultNamesTheOption) {
  for (const char* bad : {"", "fraction", "0.5", "{type: fraction, value: [0.5, 1]}", "{type: fraction, value: 2}"}) {
    EXPECT_THAT([&] { read_threshold_scheme(bad, "--thresholds"); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("--thresholds")));
  }
}

TEST(SchemeText, AnUnknownWordMayBeAColumn) {
  using ::testing::HasSubstr, ::testing::ThrowsMessage;
  EXPECT_THAT([] { read_amount_scheme("fee", "--costs"); }, ThrowsMessage<InputError>(HasSubstr(" --cost-column")));
  EXPECT_THAT([] { read_weight_scheme("calls", "weights"); }, ThrowsMessage<InputError>(HasSubstr(" weight_column")));
}

}  // namespace
}  // namespace tsslab
