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
           "a -> b, c\nb -> c\nd ->\n",
           "a\tb,c\nb\tc\nc\ta\nd\n",
           "node,neighbours\na,\"['b', 'c']\"\nb,['c']\nc,[]\nd,[]\n",
           "a 2 b c\nb 1 c\nc 0\nd 0\n",
           "#make.py a b\n# GMT Mon\n# \na b c\nb c\nc\nd\n",
           "#make.py\n# GMT Mon\n# \na 2\nb {}\nc {}\nb 1\nc {}\nc 0\nd 0\n",
           "a pp b c\nb pd c\nd\n",
       }) {
    EXPECT_EQ(outcome(text), "a-b a-c b-c d") << text;
  }
  EXPECT_EQ(outcome("1\t2,5\t3,7\n2\t1,5\n3\t1,7\n"), "1-2:5 1-3:7");
  EXPECT_EQ(outcome("0 2 1 3\n1 2 0 2\n2 2 1 3\n3 2 2 0\n"), "0-1 0-3 1-2 2-3");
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
  EXPECT_EQ(outcome("4 4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n"), "1-2 2-3 3-4");
  EXPECT_EQ(outcome("7,3,9,5\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n"), "3-7 3-9 5-9");
  EXPECT_EQ(outcome("7,0,1,0,0\n3,1,0,1,0\n9,0,1,0,1\n5,0,0,1,0\n"), "3-7 3-9 5-9");
  EXPECT_EQ(outcome(",a,b\na,0,1\nb,2,0\n"), "a>b:1 b>a:2");
  const std::string triangle = ",a,b,c\na,0,1,1\nb,0,0,0\nc,0,0,0\n";
  EXPECT_THAT(outcome(triangle), refused("--undirected"));
  EXPECT_EQ(outcome(triangle, {.directed = false}), "a-b a-c");
  EXPECT_THAT(outcome(",a,b,c\na,0,1,1\nb,1,0,0\n"), refused("cut off"));
}

TEST(Matrices, TwoModesAreDifferentVertices) {
  EXPECT_EQ(outcome(",x,y,z\na,1,0,1\nb,0,0,1\n"), "a-x a-z b-z y");
  EXPECT_EQ(outcome(",x,y\na,1,0\nb,1,1\n"), "a-x b-x b-y");
  EXPECT_THAT(outcome(",x,y,note\na,1,0,old\nb,0,0,new\nc,1,1,new\n"), refused("as in a matrix"));
  const std::string bare = "1 0 0 1\n0 1 0 0\n1 1 0 0\n";
  EXPECT_THAT(outcome(bare), refused("--format two-mode"));
  EXPECT_EQ(outcome(bare, {.format = "two-mode"}), "L1-R1 L1-R4 L2-R2 L3-R1 L3-R2 R3");
}

TEST(Matrices, AnEdgeIndexHasTwoRows) {
  EXPECT_EQ(outcome("0 0 1 2 3\n1 2 2 3 4\n"), "0-1 0-2 1-2 2-3 3-4");
  EXPECT_EQ(outcome("0.0e+00,0.0e+00,1.0e+00,2.0e+00,3.0e+00\n1.0e+00,2.0e+00,2.0e+00,3.0e+00,4.0e+00\n"),
            "0-1 0-2 1-2 2-3 3-4");
  EXPECT_EQ(outcome("0,1,2,3,4\n0,0,1,2,3\n1,2,2,3,4\n"), "0-1 0-2 1-2 2-3 3-4");
  EXPECT_EQ(outcome("source,0,0,1\ntarget,1,2,2\n"), "0-1 0-2 1-2");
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
  EXPECT_THAT(outcome("6 4\n" + links), refused("--header counts"));
  EXPECT_EQ(outcome("6 4\n" + links, {.header = "counts"}), "0-1 0-2 0-3 1-2 1-3 2-3");
  EXPECT_EQ(outcome("nodes 4\nedges 6\n" + links), "0-1 0-2 0-3 1-2 1-3 2-3");
  const std::string valued = "4 6\n0 2\n1 2\n2 1\n3 3\n" + links;
  EXPECT_THAT(outcome(valued), refused("--skip-lines 5"));
  EXPECT_EQ(outcome(valued, {.skip_lines = "5"}), "0-1 0-2 0-3 1-2 1-3 2-3");
  EXPECT_THAT(outcome("1 2\n2 3 5\n3 4 5\n"), refused("--missing-weight"));
}

TEST(FirstRows, HeadersAreNoLink) {
  const std::string links = "a,b\nb,c\nc,a\n";
  for (const std::string header : {"user,friend\n", "#Keeper,Ward\n", "0,1\n", "V1,V2\n"}) {
    EXPECT_EQ(outcome(header + links), "a-b a-c b-c") << header;
  }
  EXPECT_EQ(outcome("V1,V2\nVal,Bo\nBo,Vic\n"), "Bo-Val Bo-Vic");
  EXPECT_EQ(outcome("#lender,borrower,year\n1,2,7\n2,3,8\n"), "1-2 2-3");
  EXPECT_EQ(outcome("# weight node1 node2\n7 1 2\n8 2 3\n"), "1-2:7 2-3:8");
  EXPECT_EQ(outcome("0,1\n0,1\n0,2\n1,2\n"), "0-1 0-2 1-2");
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
           "...1,x,y\n1,a,b\n2,b,c\n3,c,a\n",
           "|   | from | to |\n|--:|:-----|:---|\n| 0 | a | b |\n| 1 | b | c |\n| 2 | c | a |\n",
           "2024-01-31 10:30:00 a b\n2024-02-01 09:00:00 b c\n2024-02-01 09:10:00 c a\n",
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

TEST(Columns, RowNumbersOfASortedListAreNoTree) {
  std::string indexed;
  std::string layered;
  for (int row = 0; row < 1200; ++row) {
    indexed += fmt::format("{} {} {}\n", row + 1, row / 3, 500 + row * 37 % 9001);
    layered += fmt::format("1 {} {} 1\n", row / 3, 500 + row * 37 % 9001);
  }
  for (const std::string& text : {indexed, layered, std::string("1 0 1\n2 0 2\n3 0 3\n4 1 2\n5 1 4\n6 3 4\n")}) {
    EXPECT_THAT(outcome(text), refused("--source-column 2 --target-column 3")) << text.substr(0, 40);
  }
  EXPECT_EQ(outcome("1 0 4\n2 0 4\n3 1 1\n4 1 2\n"), "0-1:4 0-2:4 1-3:1 1-4:2");
  // Items that are numbered on from their users, with ratings.
  EXPECT_EQ(outcome("4 1 2\n5 1 3\n5 2 1\n6 3 2\n"), "1-4:2 1-5:3 2-5:1 3-6:2");
}

TEST(Columns, CytoscapesNamesHoldBothEnds) {
  const std::string table = "\"SUID\",\"interaction\",\"name\"\n7,pp,a (x) (pp) b c\n8,binds to,b c (binds to) d\n";
  EXPECT_EQ(outcome(table), "a (x)-b c b c-d");
  EXPECT_THAT(outcome(table + "9,pp,renamed\n"), refused("net:4: the name 'renamed'"));
}

TEST(Tables, OtherNotationsDoNotPassForOne) {
  EXPECT_THAT(outcome("1 Ann\n2 Bo\n#\n1 2\n"), refused("TGF"));
  EXPECT_THAT(outcome("*Node data\nID age\na 30\n*Tie data\nfrom to\na b\n"), refused("VNA"));
  EXPECT_THAT(outcome("a,b,b,c,c,d,d,e,e,a\n"), refused("10 columns but only 1 row"));
  EXPECT_THAT(outcome("{\"from\": 1, \"to\": 2}\n{\"from\": 2, \"to\": 3}\n"), refused("JSON Lines"));
  for (const char* text : {"edge(1,2).\nedge(2,3).\n", "a b;\nb c;\n"}) {
    EXPECT_THAT(notes(text), HasSubstr("stray punctuation")) << text;
  }
  EXPECT_THAT(notes("1 2\n2 3\n-1 -1\n"), HasSubstr("warning: the label '-1'"));
}

TEST(Labels, MayHoldBlanksCommasAndMarks) {
  EXPECT_EQ(outcome("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n"), "(0, 0)-(0, 1) (0, 1)-(1, 1)");
  EXPECT_EQ(outcome("Lee,A Li,B\nLi,B Wu,C\n"), "Lee,A-Li,B Li,B-Wu,C");
  for (const char* text :
       {"Ann Lee Bo Li\nBo Li Cy Wu\n", "v 1 v 2 {}\nv 2 v 3 {}\n",
        "a x b y {'weight': 2}\nb y c x {'weight': 3}\nc x a x {'weight': 4}\n", "Lee, Ann Li, Bo\nLi, Bo Wu, Cy\n"}) {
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

TEST(MultilineList, KeepsALabelWholeThatTouchesItsDictionary) {
  EXPECT_EQ(outcome("a 2\nbé{'weight': 2}\nc {'weight': 3}\nbé 0\nc 0\n", {.format = "multiline-adjlist"}),
            "a-bé:2 a-c:3");
}

}  // namespace
}  // namespace tsslab::testing
