// Edge lists, CSV and their kin.
#include "formats/reading.hpp"

namespace tsslab::testing {
namespace {

TEST(Table, EveryLayoutGivesTheSameNetwork) {
  for (const char* text : {
           "1 5 0.5\n5 7 1250\n",
           "  1\t5  .5\n\n \t\n5 7\t1.25E3  # heavy\n",
           "1,5,0.5\n5, 7, 1250\n",
           "1;5;0,5\n5;7;1.250\n",
           "1 5 0,5\n5 7 1250\n",
           "1|5|5e-1\n5|7|1 250\n",
           "1\t\t5\t\t0.5\n5\t\t7\t\t1250\n",
           ",1,5,0.5,\n,,,,\n,5,7,\"1,250.0\",\n",
           "sep=;\n1;5;0.5\n5;7;1250\n",
           "SOURCE,TARGET,WEIGHT\n1,5,0.5\nSOURCE,TARGET,WEIGHT\n5,7,1250\n",
           "Weight\tTo\tFrom\n0.5\t5\t1\n1250\t7\t5\n",
           "Our network, 2024\nMade by:,us\n\nId,Source,Target,Year,Weight\n0,1,5,2001,0.5\n1,5,7,2002,1250\n",
           "Links from sender to receiver\n1 5 0.5\n5 7 1250\n",
           "A title\nu v w\n1 5 0.5\n5 7 1250\n",
           "# u v weight\n1 5 0.5\n5 7 1250\n",
           "#target,source,weight\n5,1,0.5\n7,5,1250\n",
           ",node_1,node_2,weight\n0,1,5,0.5\n1,5,7,1250\n",
           "\"from\" \"to\" \"weight\"\n\"1\" 1 5 0.5\n\"2\" 5 7 1250\n",
           "Quelle;Ziel;Gewicht\n1;5;0,50\n5;7;1250,00\n",
           "note,src_port,dst_port,weight\n\"two\nlines\",1,5,0.5\n,5,7,1250\n",
           "1 5 {'weight': 0.5}\n5 7 {'a': 'x, y', 'weight': 1250}\n",
           "1,5,{'a': 1, 'weight': 0.5}\n5,7,{'a': 2, 'weight': 1250}\n",
       }) {
    EXPECT_EQ(outcome(text, {.directed = true}), "1>5:0.5 5>7:1250") << text;
  }
}

TEST(Table, LabelsAreKeptExactly) {
  EXPECT_EQ(outcome("0 18446744073709551617\n007 7\n9000000 -1\n"), "-1-9000000 0-18446744073709551617 007-7");
  EXPECT_EQ(outcome("Ann Lee,\"Du Bois, W.\"\n\"Bo \"\"B\"\" Li\",\"Bud\" Powell\n"),
            "\"Bud\" Powell-Bo \"B\" Li Ann Lee-Du Bois, W.");
  EXPECT_EQ(outcome("Lee, Ann\tLi, Bo\nLi, Bo\tO'Neil\n"), "Lee, Ann-Li, Bo Li, Bo-O'Neil");
  EXPECT_EQ(outcome("\"a b\" \"say \\\"hi\\\"\"\nc \"d\\\"\n"), "a b-say \"hi\" c-d\\");
  EXPECT_EQ(outcome("a,b\nc,d\n"), "a-b c-d");
  EXPECT_EQ(outcome("node1 node2\nnode3 node4\n"), "node1-node2 node3-node4");
  EXPECT_EQ(outcome("Person A,Person B\nAnn,Bob\n"), "Ann-Bob");
}

TEST(Table, HashtagsAreLabels) {
  EXPECT_EQ(outcome("source,target,weight\n#a,#b,2\n# a comment, too\n#b,#c,3\n"), "#a-#b:2 #b-#c:3");
  EXPECT_EQ(outcome("1,2\n#2,3\n"), "1-2");
  EXPECT_THAT(notes("a b\n#c d\n"), HasSubstr("--comment none"));
  EXPECT_EQ(outcome("#a #b\n", {.comment = "none"}), "#a-#b");
}

TEST(Table, DoubtfulLabelsAreNoted) {
  EXPECT_THAT(notes("1 2\n2.0 3\n"), HasSubstr("'2.0' and '2' are two vertices"));
  EXPECT_THAT(notes("1 2\n2 3\n3 4\nTotal 3\n"), HasSubstr("'Total'"));
  EXPECT_THAT(notes("from,to\na,NA\n"), HasSubstr("missing value"));
  EXPECT_THAT(notes("1.23457E+17,5\n"), HasSubstr("spreadsheet"));
  EXPECT_THAT(notes("Ann,Bob\nBob,Cy\n"), HasSubstr("--header yes"));
  EXPECT_THAT(notes("1 2\n2 3\n"), Not(HasSubstr("warning")));
}

TEST(Table, TimesAndIdsAreNotWeights) {
  std::string counting;
  for (int row = 0; row < 12; ++row) counting += "1 2 " + std::to_string(7 * row) + "\n";
  for (const std::string& text : std::vector<std::string>{
           "1 2 1082040961\n", "1,2,1289241911728\n", "1 2 20240131\n", "1 2 1999\n1 2 2004\n", "1 2 2024-01-31\n",
           counting, "source,target,time\n1,2,5\n", "source,target,id\n1,2,5\n", "% sym unweighted\n1 2 1 5\n"}) {
    EXPECT_EQ(outcome(text), "1-2") << text;
    EXPECT_THAT(notes(text), HasSubstr("--weight-column")) << text;
  }
  EXPECT_THAT(notes("1 2 5\n"), HasSubstr("--weight-column none"));
  EXPECT_EQ(outcome("1 2 1082040961\n", {.weight_column = "3"}), "1-2:1082040961");
}

TEST(Table, ColumnsAreChosenByNameOrNumber) {
  const std::string text = "day,caller,callee,Minutes\n1,a,b,2.5\n";
  EXPECT_EQ(
      outcome(text, {.directed = true, .source_column = "callee", .target_column = "2", .weight_column = "minutes"}),
      "b>a:2.5");
  EXPECT_THAT(outcome(text, {.weight_column = "minuets"}), refused("did you mean 'Minutes'?"));
  EXPECT_THAT(outcome(text, {.weight_column = "5"}), refused("from 1 to 4"));
  EXPECT_EQ(outcome("a b {'cost': 3}\n", {.weight_column = "cost"}), "a-b:3");
  EXPECT_EQ(outcome("x y\n1 2\n", {.header = "no"}), "1-2 x-y");
  EXPECT_EQ(outcome("7,8\n5,6\n", {.header = "true"}), "5-6");
  EXPECT_EQ(outcome("0,1\n0, 1\n", {.header = "true"}), "0-1");
  EXPECT_EQ(outcome("9 9 9\na:b c\n", {.delimiter = ":", .skip_lines = "1"}), "a-b c");
}

TEST(Table, WeightsAreExactOrRefused) {
  EXPECT_EQ(outcome("1 2 0.30000000000000004\n2 3 1e-20\n"), "1-2:0.30000000000000004 2-3:0.00000000000000000001");
  EXPECT_THAT(outcome("1 2 1\n2 3 -1\n"), refused("net:2: the weight '-1' is negative"));
  EXPECT_THAT(outcome("a b nan\n"), refused("not finite"));
  EXPECT_THAT(outcome("1 2 1\n2 3 -Inf\n"), refused("not finite"));
  EXPECT_THAT(outcome("1 2 1\n2 3 1.2.3\n"), refused("not a number"));
  EXPECT_EQ(outcome("1 2 -1\n", {.ignore_weights = true}), "1-2");
  EXPECT_THAT(outcome("1\t2\t1,234\n"), refused("--decimal-mark"));
  EXPECT_THAT(outcome("1;2;1.234\n"), refused("--decimal-mark"));
  EXPECT_EQ(outcome("1\t2\t1,234\n", {.decimal_mark = "point"}), "1-2:1234");
  EXPECT_EQ(outcome("1\t2\t1,234\n", {.decimal_mark = "comma"}), "1-2:1.234");
  EXPECT_THAT(outcome("from,to,weight\n1,2,3\n2,3,\n"), refused("--missing-weight"));
  EXPECT_EQ(outcome("1 2\n2 3\n3 4 5\n", {.missing_weight = "2"}), "1-2:2 2-3:2 3-4:5");
}

TEST(Table, AmbiguousShapesAreRefused) {
  const std::pair<std::string, std::string> cases[] = {
      {"1 2\n2 3\n4", "net:3: the row has no vertex"},
      {"New York Boston\nRome Paris\nSan Jose Lima\n", "net:2: the row has 2 cells"},
      {"from,to,weight\n1,2,0,5\n", "net:2: the row has 4 cells"},
      {"from to\n1 2 5\n2 3 7\n", "net:2: the row has 3 cells"},
      {"from,to\na,b\n\"c,d\ne,f\n", "net:3: a quote opens"},

      {"9 12\n" + repeated("1 2\n", 12), "--header counts"},
      {"from,to,weight,Weight\n1,2,3,4\n", "both"},
      {"target,weight\na,1\n", "lacks a column"},
      {"1-2\n2-3\n", "--delimiter"},
      {"1 2\n" + std::string(70'000, 'x') + " 1\n", "limit of 65536 bytes"},
  };
  for (const auto& [text, cause] : cases) EXPECT_THAT(outcome(text), refused(cause));
}

TEST(Table, DirectionComesFromTheFileUnlessGiven) {
  const std::string snap = "# Directed graph (each unordered pair of nodes is saved once): x\n1 2\n2 1\n";
  EXPECT_EQ(outcome(snap), "1-2");
  EXPECT_EQ(outcome(snap + "2 3\n"), "1>2 2>1 2>3");
  EXPECT_EQ(outcome(snap + "2 3\n", {.directed = false}), "1-2 2-3");
  EXPECT_EQ(outcome("Source,Target,Type\na,b,Directed\nb,c,Undirected\n"), "a>b b>c c>b");
  EXPECT_THAT(notes("1 2\n2 1\n2 3\n"), HasSubstr("1 of its 2 pairs are listed both ways"));
}

TEST(Table, StatedCountsAreChecked) {
  const std::string cut = "# Nodes: 3 Edges: 5\n1 2\n2 3\n";
  EXPECT_THAT(notes(cut), HasSubstr("claims 5 edges, but the file holds 2"));
  EXPECT_THAT(outcome(cut, {.count_mismatch = "refuse"}), refused("net:1: the header claims"));
  EXPECT_EQ(outcome("% sym unweighted\n% 1 3 3\n1 3\n"), "1-3 2");
  EXPECT_EQ(outcome("% bip unweighted\n% 2 2 2\n1 1\n2 1\n"), "L1-R1 L2-R1 R2");
}

TEST(Table, DuplicatesFollowTheChosenRule) {
  const std::string text = "a b 2\nb a 0.5\nb b 9\na b 4\na b 3\n";
  const std::pair<std::string, std::string> cases[] = {
      {"", "2"}, {"last", "3"}, {"min", "0.5"}, {"max", "4"}, {"sum", "9.5"}};
  for (const auto& [rule, weight] : cases)
    EXPECT_EQ(outcome(text, {.directed = false, .duplicates = rule}), "a-b:" + weight);
  EXPECT_EQ(outcome(text, {.directed = true, .duplicates = "sum"}), "a>b:9 b>a:0.5");
  EXPECT_THAT(outcome(text, {.duplicates = "refuse"}), refused("is a duplicate"));
  EXPECT_THAT(outcome(text, {.duplicates = "summ"}), refused("did you mean 'sum'?"));
  EXPECT_THAT(notes(text, {.directed = false}),
              ::testing::AllOf(HasSubstr("3 duplicate edges"), HasSubstr("1 self-loop")));
}

}  // namespace
}  // namespace tsslab::testing
