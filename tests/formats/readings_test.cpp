// Files of bare rows, which can be read in several ways.
#include <fmt/format.h>

#include "formats/reading.hpp"

namespace tsslab::testing {
namespace {

using ::testing::AllOf;

TEST(Lists, AdjacencyListsAreToldByTheirShape) {
  for (const char* text : {
           "a b c\nb c\nc\nd\n",
           "a,b,c\nb,c\nc\nd\n",
           "a: b c\nb: a c\nc: a b\nd:\n",
           "a: [b, c]\nb: [c]\nd: []\n",
           "a 2 b c\nb 1 c\nc 0\nd 0\n",
           "#make.py a b\n# GMT Mon\n# \na b c\nb c\nc\nd\n",
           "#make.py\n# GMT Mon\n# \na 2\nb {}\nc {}\nb 1\nc {}\nc 0\nd 0\n",
           "a pp b c\nb pd c\nd\n",
       }) {
    EXPECT_EQ(outcome(text), "a-b a-c b-c d") << text;
  }
  EXPECT_EQ(outcome("1 2\n2 {'weight': 3}\n3 {'weight': 4}\n"), "1-2:3 1-3:4");
  EXPECT_THAT(outcome("#x\n# GMT Mon\n# \nAnn Lee Bo Li\nBo Li\n"), refused("blanks"));
  EXPECT_THAT(outcome("#x\n# GMT Mon\n# \n1 2\n2 {}\n"), refused("cut off"));
  EXPECT_THAT(outcome("4\n0 1 2 3\n1 2\n2\n3\n"), refused("--skip-lines 1"));
  // A link without its weight is no adjacency list, unless the user says so.
  EXPECT_THAT(outcome("1 2 3\n2 3\n3 1 2\n"), AllOf(refused("--missing-weight"), HasSubstr("--format adjlist")));
}

TEST(Lists, SifIsToldByItsRelations) {
  EXPECT_EQ(outcome("a b\tbinds\tc d\te\nf\n", {}, "x.sif"), "a b-c d a b-e f");
  EXPECT_EQ(outcome("a,knows,b\nb,knows,c\nc,likes,a\n"), "a-b a-c b-c");
  EXPECT_EQ(outcome("a b kin\nb c kin\nc a work\n"), "a-b a-c b-c");
}

TEST(Matrices, AreReadWithOrWithoutLabels) {
  for (const char* text : {
           ",1,2,3\n1,0,2,0\n2,2,0,1\n3,0,1,0\n",
           "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,2,0\n\"2\",2,0,1\n\"3\",0,1,0\n",
           "\"X1\" \"X2\" \"X3\"\n\"1\" 0 2 0\n\"2\" 2 0 1\n\"3\" 0 1 0\n",
           "id;3;1;2\n1;;;2\n2;1;2;\n3;;;1\n",
           "0.0e+00 2.0e+00 0.0e+00\n2.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n",
           "3\n0 2 0\n2 0 1\n0 1 0\n",
       }) {
    EXPECT_EQ(outcome(text), "1-2:2 2-3:1") << text;
  }
  EXPECT_EQ(outcome("a,b,c\n0,1,0\n0,0,1\n1,0,0\n"), "a>b b>c c>a");
  EXPECT_EQ(outcome(",a,b\na,0,1\nb,2,0\n"), "a>b:1 b>a:2");
  const std::string triangle = ",a,b,c\na,0,1,1\nb,0,0,0\nc,0,0,0\n";
  EXPECT_THAT(outcome(triangle), refused("--undirected"));
  EXPECT_EQ(outcome(triangle, {.directed = false}), "a-b a-c");
  EXPECT_THAT(outcome(",a,b,c\na,0,1,1\nb,1,0,0\n"), refused("cut off"));
}

TEST(Matrices, TwoModesAreDifferentVertices) {
  EXPECT_EQ(outcome(",x,y,z\na,1,0,1\nb,0,0,1\n"), "a-x a-z b-z y");
  EXPECT_EQ(outcome(",x,y\na,1,0\nb,1,1\n"), "a-x b-x b-y");
  const std::string bare = "1 0 0 1\n0 1 0 0\n1 1 0 0\n";
  EXPECT_THAT(outcome(bare), refused("--format two-mode"));
  EXPECT_EQ(outcome(bare, {.format = "two-mode"}), "L1-R1 L1-R4 L2-R2 L3-R1 L3-R2 R3");
}

TEST(Matrices, AnEdgeIndexHasTwoRows) {
  EXPECT_EQ(outcome("0 0 1 2 3\n1 2 2 3 4\n"), "0-1 0-2 1-2 2-3 3-4");
  EXPECT_EQ(outcome("0.0e+00,0.0e+00,1.0e+00,2.0e+00,3.0e+00\n1.0e+00,2.0e+00,2.0e+00,3.0e+00,4.0e+00\n"),
            "0-1 0-2 1-2 2-3 3-4");
  EXPECT_THAT(outcome("0 0 1 2\n1 2 2 3\n"), refused("--format edge-index"));
  EXPECT_EQ(outcome(repeated("10 11 12 ", 40'000) + "\n" + repeated("11 12 13 ", 40'000) + "\n"), "10-11 11-12 12-13");
}

TEST(FirstRows, CountsAreNoLink) {
  EXPECT_EQ(outcome("4 2\n0 1 0.5\n1 2 2\n"), "0-1:0.5 1-2:2 3");
  EXPECT_EQ(outcome("4\n2\n1 2\n2 3\n"), "1-2 2-3 4");
  EXPECT_EQ(outcome("4\n1 2\n2 3\n"), "1-2 2-3 4");
  EXPECT_EQ(outcome("% 4 4 2\n1 2\n2 3\n"), "1-2 2-3 4");
  const std::string links = "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n";
  for (const std::string counts : {"5 6\n", "5 12\n", "4 7\n"}) {
    EXPECT_THAT(outcome(counts + links), AllOf(refused("--header counts"), HasSubstr("--header no"))) << counts;
  }
  EXPECT_EQ(outcome("5 12\n" + links, {.header = "counts"}), "0-1 0-2 0-3 1-2 1-3 2-3 4");
  EXPECT_THAT(outcome("1 2\n2 3 5\n3 4 5\n"), refused("--missing-weight"));
}

TEST(FirstRows, HeadersAreNoLink) {
  const std::string links = "a,b\nb,c\nc,a\n";
  for (const std::string header : {"user,friend\n", "#Keeper,Ward\n", "0,1\n"}) {
    EXPECT_EQ(outcome(header + links), "a-b a-c b-c") << header;
  }
  EXPECT_EQ(outcome("keeper,ward\nv1,v2\nv2,v3\nv3,v1\n"), "v1-v2 v1-v3 v2-v3");
  EXPECT_THAT(outcome("keeper,ward\n" + links), AllOf(refused("--header yes"), HasSubstr("--header no")));
  EXPECT_EQ(outcome("keeper,ward\n" + links, {.header = "yes"}), "a-b a-c b-c");
  EXPECT_THAT(outcome("0,1\n5,6\n6,7\n7,5\n"), refused("--header yes"));
  EXPECT_EQ(outcome("0,1\n0,2\n1,2\n2,3\n"), "0-1 0-2 1-2 2-3");
}

TEST(Columns, RowNumbersAndTimesAreNoVertices) {
  for (const char* text : {
           ",0,1\n0,a,b\n1,b,c\n2,c,a\n",
           " source target\n2 a b\n0 b c\n1 c a\n",
           " 0 1\n2 a b\n0 b c\n1 c a\n",
           "\"from\" \"to\"\n\"2\" \"a\" \"b\"\n\"5\" \"b\" \"c\"\n\"9\" \"c\" \"a\"\n",
           "from\tto\tnote\n1\ta\tb\t\n2\tb\tc\t\n3\tc\ta\tkin\n",
           "0,a,b\n1,b,c\n2,c,a\n",
           "t,i,j\n20,a,b\n20,b,c\n40,c,a\n",
           "2024-01-31 a b\n2024-02-01 b c\n2024-02-01 c a\n",
       }) {
    EXPECT_EQ(outcome(text), "a-b a-c b-c") << text;
  }
  EXPECT_EQ(outcome(",0,1,2\n0,a,b,0.5\n1,b,c,2\n"), "a-b:0.5 b-c:2");
  EXPECT_EQ(outcome("1700000000 5 6\n1700000020 6 7\n1700000040 7 5\n"), "5-6 5-7 6-7");
  for (const char* text : {"0,5,6\n1,6,7\n2,7,8\n3,8,5\n", "20 5 6\n40 6 7\n40 7 8\n60 8 5\n"}) {
    EXPECT_THAT(outcome(text), refused("--source-column 2 --target-column 3")) << text;
    EXPECT_EQ(outcome(text, {.source_column = "2", .target_column = "3"}), "5-6 5-8 6-7 7-8") << text;
  }
  EXPECT_EQ(outcome("0 1 3\n1 2 4\n2 3 1\n3 4 2\n"), "0-1:3 1-2:4 2-3:1 3-4:2");
  EXPECT_EQ(outcome("a 0.5 b\nb 2 c\n"), "a-b:0.5 b-c:2");
}

TEST(Labels, MayHoldBlanksCommasAndMarks) {
  EXPECT_EQ(outcome("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n"), "(0, 0)-(0, 1) (0, 1)-(1, 1)");
  EXPECT_EQ(outcome("Lee,A Li,B\nLi,B Wu,C\n"), "Lee,A-Li,B Li,B-Wu,C");
  for (const char* text :
       {"Ann Lee Bo Li\nBo Li Cy Wu\n", "v 1 v 2 {}\nv 2 v 3 {}\n", "Lee, Ann Li, Bo\nLi, Bo Wu, Cy\n"}) {
    EXPECT_THAT(outcome(text), refused("double quotes")) << text;
  }
  EXPECT_THAT(outcome("(1, 2)\n(2, 3)\n"), refused("brackets"));
  EXPECT_EQ(outcome("# a remark\n#a b\nb #c\n"), "#a-b #c-b");
  const std::string doubtful = "# a remark\na b\n#c b\n";
  EXPECT_THAT(outcome(doubtful), refused("--comment spaced"));
  EXPECT_EQ(outcome(doubtful, {.comment = "spaced"}), "#c-b a-b");
  EXPECT_EQ(outcome("a b\n#a c\nb c\n"), "a-b b-c");
  EXPECT_THAT(outcome(repeated("a b\n", 1100) + "#c a\nb #c\n"), refused("--comment none"));
}

TEST(Labels, SpellingsOfOneNameAreNoted) {
  for (const std::string twin : {"zoë", "Zoe\xCC\x88", "Ｚoë", "Zo\xE2\x80\x8Bë"}) {
    EXPECT_THAT(notes("Zoë a\na " + twin + "\n"), HasSubstr("differ only in")) << twin;
  }
  EXPECT_THAT(notes("graph { Ann -- ANN }"), HasSubstr("'Ann' and 'ANN'"));
  EXPECT_THAT(notes("Zoë Zoe\n"), Not(HasSubstr("differ only in")));
}

TEST(Direction, UnequalWeightsOfOppositeArcsAreNotMerged) {
  EXPECT_EQ(outcome("1 2 0.5\n2 1 0.25\n"), "1>2:0.5 2>1:0.25");
  const std::string some = "1 2 0.5\n2 1 0.25\n2 3 1\n";
  EXPECT_THAT(outcome(some), AllOf(refused("--directed"), HasSubstr("--undirected")));
  EXPECT_EQ(outcome(some, {.directed = false}), "1-2:0.5 2-3:1");
  EXPECT_EQ(outcome("1 2 0.5\n2 1 0.5\n2 3 1\n"), "1-2:0.5 2-3:1");
}

TEST(Direction, GephisWordsCountInEachLanguage) {
  EXPECT_EQ(outcome("Source,Target,Type\na,b,Orienté\nb,c,Non orienté\n"), "a>b b>c c>b");
  EXPECT_EQ(outcome("Source,Target,Type\na,b,Ungerichtet\n"), "a-b");
  EXPECT_THAT(outcome("Source,Target,Type\na,b,Directd\nb,c,Directed\n"), refused("'Directd'"));
  EXPECT_EQ(outcome("Source,Target,Type\na,b,friend\n"), "a-b");
}

TEST(Options, NoneDoesNothingInSilence) {
  EXPECT_EQ(outcome("a b\nb a\na b\nb c\n", {.duplicates = "sum"}), "a-b:3 b-c:1");
  const std::string table = "a b\na b\n";
  const std::string matrix = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n";
  const std::pair<std::string, ReadOptions> cases[] = {
      {table, {.duplicates = "max"}},
      {table, {.missing_weight = "2"}},
      {table, {.label_attribute = "name"}},
      {table, {.vertex_column = "1"}},
      {table, {.count_mismatch = "warn"}},
      {table, {.decimal_mark = "comma"}},
      {table, {.member = "x"}},
      {matrix, {.delimiter = "tab"}},
      {matrix, {.weight_column = "3"}},
      {matrix, {.source_column = "2"}},
      {"a b 2\n", {.ignore_weights = true, .weight_column = "3"}},
  };
  for (const auto& [text, options] : cases) {
    EXPECT_THAT(notes(text, options), AllOf(HasSubstr("has no effect"), Not(HasSubstr("--format edgelist")))) << text;
  }
  EXPECT_THAT(
      notes("a;b;1,5\nb;c;\n",
            {.delimiter = ";", .decimal_mark = "comma", .header = "no", .weight_column = "3", .missing_weight = "2"}),
      Not(HasSubstr("no effect")));
}

TEST(Attributes, ThoseThatAreNotUsedAreNamed) {
  for (const char* text : {
           "a b {'weight': 1, 'since': 1999}\n",
           "from,to,weight,since\na,b,1,1999\n",
           "graph [ node [ id 1 since 1999 ] ]",
           "<graphml><graph><node id='a'/><edge source='a' target='a' weight='1' since='x'/></graph></graphml>",
           "*Vertices 1\n1 a 0.0 0.0 ellipse since 1999\n*Edges\n",
           R"({"links": [{"source": 1, "target": 2, "since": [1999]}]})",
       }) {
    EXPECT_THAT(notes(text), ::testing::ContainsRegex("ignored.*'since'")) << text;
  }
}

}  // namespace
}  // namespace tsslab::testing
