#include "experiment_text.hpp"

namespace tsslab::testing {
namespace {

std::uint64_t iterations_written_as(const std::string& number) {
  return parse(kMinimal + "budget: {iterations: " + number + "}").algorithms[0].budget.iterations.value();
}

TEST(Yaml, ReadsNumbersAsPeopleTypeThem) {
  for (const char* number : {"10000", "1e4", "1E+4", "1.0e4", "10_000", "010000", "+10000", "10000.0", "'10000'"}) {
    EXPECT_EQ(iterations_written_as(number), 10'000) << number;
  }
  for (const char* number : {"1.5", "-1", "0x10", "ten", "10 000", "1e30", ".inf", "_1", "true"}) {
    EXPECT_THAT(refusal(kMinimal + "budget: {iterations: " + number + "}"), HasSubstr("3:22: 'iterations' cannot be"));
  }
}

TEST(Yaml, KeepsEveryDigitOfASeed) {
  EXPECT_THAT(parse(kMinimal + "seeds: [9223372036854775807, 1234567890123456789]").seeds,
              ElementsAre(9223372036854775807U, 1234567890123456789U));
  EXPECT_THAT(refusal(kMinimal + "seeds: [9223372036854775808]"), HasSubstr("cannot be"));
}

TEST(Yaml, ReadsBooleansOfEitherYamlVersion) {
  for (const char* word : {"false", "False", "no", "OFF"}) {
    const Experiment experiment = parse(kNetworks + "algorithms: [{type: ea, redraw: " + word + "}]");
    EXPECT_FALSE(experiment.algorithms[0].config.parameters.boolean("redraw")) << word;
  }
}

TEST(Yaml, MergesWithOwnKeysFirstAndThenInOrder) {
  const Experiment experiment = parse(kNetworks + R"(
first: &first {beta: 2, start: all}
x-second: &second {beta: 4, redraw: false}
algorithms:
  - {<<: [*first, *second], type: fea, start: static-greedy}
)");
  const Parameters& parameters = experiment.algorithms[0].config.parameters;
  EXPECT_EQ(parameters.text("beta"), "2");
  EXPECT_EQ(parameters.text("start"), "static-greedy");
  EXPECT_EQ(parameters.text("redraw"), "false");
}

TEST(Yaml, AnAnchorExcusesNeitherAMisspeltKeyNorAnUnusedOne) {
  EXPECT_THAT(refusal(kNetworks + "budgte: &b {iterations: 5}\nalgorithms: [{type: ea, budget: *b}]"),
              HasSubstr("did you mean 'budget'"));
  EXPECT_THAT(refusal(kMinimal + "defaults: &d {coverage: 0.5}"), HasSubstr("unknown key 'defaults'"));
}

const std::string kTwoNetworks = R"(
networks:
  - {name: a, generator: {type: grid, rows: 2, columns: 2}}
  - {name: b, generator: {type: grid, rows: 2, columns: 3}, thresholds: )";

TEST(Yaml, NetworksInheritWeightsAndThresholdsFromTheTop) {
  const Experiment experiment =
      parse(kAlgorithms + "weights: inverse-degree\nthresholds: {type: fraction, value: [0.3, 0.4]}" + kTwoNetworks +
            "majority}");
  EXPECT_THAT(labels(experiment.networks), ElementsAre("a(thresholds.value=0.3)", "a(thresholds.value=0.4)", "b"));
  for (const NetworkEntry& network : experiment.networks) EXPECT_TRUE(network.recipe.weights) << network.label;
  EXPECT_THAT(refusal(kMinimal + "thresholds: majorty"), HasSubstr("e.yaml:3:13:"));
}

TEST(Yaml, AnAnchorNamedThresholdsIsNotInherited) {
  const Experiment experiment = parse(kAlgorithms + "thresholds: &t {type: constant, value: 2}" + kTwoNetworks + "*t}");
  EXPECT_FALSE(experiment.networks[0].recipe.thresholds);
  EXPECT_TRUE(experiment.networks[1].recipe.thresholds);
  EXPECT_THAT(experiment.notes, ::testing::Contains(HasSubstr("'thresholds' at the top holds an anchor")));
}

TEST(Yaml, NamesThePlaceAndCauseOfEachTrap) {
  const std::pair<const char*, const char*> cases[] = {
      {"coverage: 0.5\ncoverage: 0.6\n", "e.yaml:4:1: duplicate key 'coverage', first given on line 3"},
      {"---\ncoverage: 0.5\n", "e.yaml:3:1: a second YAML document"},
      {"name: \"open\ncoverage: 0.5\n", "e.yaml:3:7: this quote is not closed"},
      {"name: 'open\ndescription: 'shut'\n", "e.yaml:3:7: this quote is not closed"},
      {"name:\ncoverage: 0.5\n", "e.yaml:3:1: 'name' has no value"},
      {"coverage: null\n", "e.yaml:3:1: 'coverage' has no value"},
      {"seeds: &a [*a]\n", "e.yaml:3:12: this alias stands inside its own anchor"},
      {"seeds: *nowhere\n", "define it with '&name'"},
      {"budget:\n\titerations: 5\n", "e.yaml:4:1: a tab indents this line"},
      {"budget:\n  seconds: 1\n\titerations: 5\n", "e.yaml:5:1: a tab indents this line"},
      {"budget:\n\xC2\xA0\xC2\xA0iterations: 5\n", "no-break space"},
      {"budget: {iterations: 5\n", "not closed"},
      {"trace:\xC2\xA0\n  every: 5\n", "e.yaml:3:7: this is a no-break space"},
      {"```\n", "Markdown fence"},
      {"budget: {iterations:5}\n", "a space after the colon"},
      {"budget: {iterations: 10,000}\n", "a comma ends a value here"},
      {"coverage: 0,75\n", "without commas"},
      {"budget: !include other.yaml\n", "the tag '!include'"},
      {"budget: {<<: 5}\n", "'<<' can only merge mappings"},
      {"[a]: 1\n", "a key must be a word"},
      {"name: \"C:\\data\"\n", "single quotes"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal(kMinimal + text), HasSubstr(message)) << text;
  EXPECT_THAT(refusal("{a: 1}, b"), HasSubstr("not valid YAML"));
  EXPECT_THAT(refusal("# only a comment\n"), HasSubstr("the file is empty"));
  EXPECT_THAT(refusal("1 2\n2 3\n"), HasSubstr("not an experiment file"));
}

TEST(Yaml, AcceptsDocumentMarkersAndFoldedText) {
  EXPECT_EQ(parse("%YAML 1.2\n---\n" + kMinimal + "name: \"two\n  lines\"\n...\n").name, "two lines");
  EXPECT_EQ(parse("---\n" + kMinimal + "name: it's\n---\n").name, "it's");
}

TEST(Yaml, RefusesWhatPassesALimit) {
  std::string bomb = "x-0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n";
  std::string chain = "x-0: &a0 [1]\n";
  for (int level = 1; level < 100; ++level) {
    const std::string head = "x-" + std::to_string(level) + ": &a" + std::to_string(level) + " [";
    const std::string alias = "*a" + std::to_string(level - 1) + ", ";
    bomb += head;
    for (int copy = 0; copy < 10; ++copy) bomb += alias;
    bomb += "1]\n";
    chain.append(head).append(alias).append("1]\n");
  }
  EXPECT_THAT(refusal(bomb), HasSubstr("limit of 1000000 values"));
  EXPECT_THAT(refusal(chain), HasSubstr("limit of 64 levels"));
  EXPECT_THAT(refusal(std::string(5000, '[') + std::string(5000, ']')), HasSubstr("limit of 64 levels"));
  EXPECT_THAT(refusal(std::string(3 << 20, '#')), HasSubstr("at most 2 MiB"));
  EXPECT_THAT(refusal(kMinimal + "name: " + std::string(3000, 'x')), HasSubstr("limit of 2000 bytes"));
}

TEST(Yaml, ReadsEveryEncodingAndLineEnd) {
  const std::string latin1 = kMinimal + "name: caf\xE9\n";
  const std::string utf8 = kMinimal + "name: caf\xC3\xA9\n";
  std::string little, big, wide, crlf, cr;
  for (const char c : latin1) {
    little += {c, '\0'};
    big += {'\0', c};
    wide += {c, '\0', '\0', '\0'};
  }
  for (const char c : utf8) {
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    cr += c == '\n' ? '\r' : c;
  }
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + utf8, "\xFF\xFE" + little, "\xFE\xFF" + big, little, big, wide, crlf, cr, latin1}) {
    EXPECT_EQ(parse(bytes).yaml, utf8);
  }
  EXPECT_EQ(parse(utf8 + "# \x92\x81\n").name, "caf\xC3\xA9");
  EXPECT_THAT(parse(latin1).notes, ::testing::Contains(HasSubstr("Windows-1252")));
  EXPECT_THAT(refusal(std::string("\x89HDF\r\n\x1a\n\0\0", 10)), HasSubstr("not a text file"));
}

}  // namespace
}  // namespace tsslab::testing
