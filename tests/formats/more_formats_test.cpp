// DIMACS, PACE, GEXF, JSON, DOT and UCINET DL.
#include <fmt/format.h>

#include "formats/reading.hpp"

namespace tsslab::testing {
namespace {

TEST(Dimacs, ReadsItsKindsAndThoseOfPace) {
  EXPECT_EQ(outcome("c two links\np edge 4 2\ne 1 2\ne 3 2\n"), "1-2 2-3 4");
  EXPECT_EQ(outcome("p col 3 4\ne 1 2\ne 2 3\n"), "1-2 2-3");
  EXPECT_EQ(outcome("p sp 3 2\na 1 2 7\na 3 2 0.5\n"), "1>2:7 3>2:0.5");
  EXPECT_EQ(outcome("p ds 4 2\nc between\n1 2\n2 3\n"), "1-2 2-3 4");
  EXPECT_EQ(outcome("p tw 3 1\n1 2\n", {.format = "pace"}), "1-2 3");
  EXPECT_EQ(outcome("p ocr 2 2 2\n1 3\n2 3\n"), "1-3 2-3 4");
  EXPECT_EQ(outcome("SECTION Graph\nNodes 3\nEdges 1\nE 1 2 5\nEND\nSECTION Terminals\nTerminals 1\nT 1\nEND\nEOF\n"),
            "1-2:5 3");
  const std::string valued = "p edge 2 1\nn 1 5\nn 2 7\ne 1 2\n";
  EXPECT_THAT(notes(valued), HasSubstr("--threshold-column 1"));
  EXPECT_EQ(outcome(valued, {.threshold_column = "1"}), "1-2 1=5 2=7");
  EXPECT_THAT(outcome("p edge 3 3\ne 1 2\ne 2 3\n"), refused("cut off"));
  EXPECT_THAT(outcome("p edge 3 1\ne 0 2\n"), refused("net:2: '0' is not a vertex number"));
  EXPECT_THAT(outcome("p cnf 2 1\n1 -2 0\n"), refused("not a network"));
  EXPECT_EQ(outcome("p q\nc p\ne c\n"), "c-e c-p p-q");
}

TEST(Pace, IsToldFromMetisByItsCounts) {
  EXPECT_EQ(outcome("% remark\n4 4 0\n2\n3\n1 2\n\n"), "1>2 2>3 3>1 3>2 4");
  EXPECT_EQ(outcome("3 2 0\n2\n1 3\n2\n"), "1-2 2-3");
  const std::string unmarked = "4 4\n2\n3 4\n1\n\n";
  EXPECT_THAT(outcome(unmarked, {}, "x.graph"), refused("--format pace"));
  EXPECT_EQ(outcome(unmarked, {.format = "pace"}), "1>2 2>3 2>4 3>1");
  EXPECT_THAT(outcome("4 5 0\n2\n3 4\n", {.format = "pace"}), refused("cut off"));
}

TEST(Metis, NumbersTheVertexWeightsWithoutTheSize) {
  EXPECT_EQ(outcome("2 1 110\n21 5 2\n22 7 1\n", {.threshold_column = "1"}), "1-2 1=5 2=7");
  EXPECT_EQ(outcome("2 1 010 0\n5 2\n7 1\n", {.threshold_column = "1"}), "1-2 1=5 2=7");
  EXPECT_EQ(outcome("4 4\n2 4\n1 3\n2 4\n1 3\n"), "1-2 1-4 2-3 3-4");
}

TEST(MatrixMarket, FindsItsSizeLineInACommentAndItsTwoModes) {
  const std::string banner = "%MatrixMarket matrix coordinate pattern symmetric\n";
  EXPECT_EQ(outcome(banner + "% 4 4 2\n2 1\n3 1\n"), "1-2 1-3 4");
  EXPECT_EQ(outcome(banner + "% 2 4 4\n2 1\n3 1\n"), "1-2 1-3 4");
  EXPECT_THAT(outcome(banner + "2 1\n3 1\n"), ::testing::AllOf(refused("size line"), Not(HasSubstr("edgelist"))));
  const std::string oblong = "%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 4\n2 1 5\n";
  EXPECT_THAT(outcome(oblong), refused("--format two-mode"));
  EXPECT_EQ(outcome(oblong, {.format = "two-mode"}), "L1-R3:4 L2-R1:5 R2");
  EXPECT_EQ(outcome(banner + "4 4 2\n2 1\n3 1\n", {.format = "edgelist"}), "1-2 1-3 4");
}

TEST(Gml, ReadsTheNumbersOfNumpy) {
  EXPECT_EQ(outcome("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight NP.FLOAT64(0.25) ] ]"),
            "0-1:0.25");
}

TEST(Gexf, ReadsAttributesDirectionsAndNesting) {
  const std::string text =
      "<gexf><graph defaultedgetype='directed'><attributes class='node'><attribute id='0' title='threshold'>"
      "<default>1</default></attribute><attribute id='1' title='age'/></attributes>\n"
      "<nodes count='2'><node id='1' label='Ann'><attvalues><attvalue for='0' value='3'/><attvalue for='1' value='9'/>"
      "</attvalues></node><node id='2' label='Bo'><nodes><node id='3' label='Cy'/></nodes></node></nodes>\n"
      "<edges><edge source='1' target='2' weight='2.5'/><edge source='2' target='3' "
      "type='mutual'/></edges></graph></gexf>";
  EXPECT_EQ(outcome(text), "Ann>Bo:2.5 Bo>Cy:1 Cy>Bo:1 Ann=3 Bo=1 Cy=1");
  EXPECT_THAT(notes(text), HasSubstr("ignored vertex attributes: 'age'\n"));
  EXPECT_EQ(outcome("<gexf><graph><nodes><node id='a'/><node id='b'/></nodes><edges><edge source='a' "
                    "target='b'/></edges></graph></gexf>"),
            "a-b");
  EXPECT_THAT(outcome(text.substr(0, text.size() - 20)), refused("cut off"));
}

TEST(Json, ReadsEachDialect) {
  for (
      const char* text : {
          R"({"directed": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "b", "target": "a", "weight": 2}]})",
          R"({"edges": [{"from": "b", "to": "a", "value": 2}], "nodes": ["a", "b", "c"], "directed": true})",
          R"({"directed": true, "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 1, "target": 0, "value": 2}]})",
          R"({"directed": true, "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": "b", "target": "a", "value": 2}]})",
          R"({"directed": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": 1, "target": 0, "weight": 2}]})",
          R"({"directed": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "adjacency": [[], [{"id": "a", "weight": 2}], []]})",
          R"({"directed": true, "elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "c"}}],
               "edges": [{"data": {"source": "b", "target": "a", "weight": 2}}]}})",
          R"({"graph": {"directed": true, "nodes": {"a": {}, "b": {}, "c": {}}, "edges": [{"source": "b", "target": "a", "metadata": {"weight": 2}}]}})",
          R"({"options": {"type": "directed"}, "nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}], "edges": [["b", "a", 2]]})",
      }) {
    EXPECT_EQ(outcome(text), "b>a:2 c") << text;
  }
  EXPECT_EQ(outcome(R"([{"source": 1, "target": 2}, {"source": 2, "target": 3}])"), "1-2 2-3");
  EXPECT_EQ(outcome("[[1, 2], [2, 3]]"), "1-2 2-3");
  EXPECT_EQ(outcome("// a remark\n[[1, 2], [2, 3]]"), "1-2 2-3");
  EXPECT_EQ(outcome(R"({"nodes": [{"id": [0, 1]}, {"id": [0, 2]}], "links": [{"source": [0, 1], "target": [0, 2]}]})"),
            "(0, 1)-(0, 2)");
  EXPECT_THAT(outcome("{\"nodes\": [{\"id\": 1}],\n\"links\": [{\"source\": 1, \"target\": 7}]}"),
              refused("net:2: the edge names the node '7'"));
  EXPECT_THAT(outcome("{\"nodes\": [\n{\"id\": 1}"), refused("net:2: the JSON is malformed"));
  EXPECT_THAT(outcome("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]"), refused("matrix"));
  EXPECT_THAT(outcome(R"({"a": ["b"]})"), refused("no list called"));
}

TEST(Json, MayBeOneLineOfManyBlocks) {
  EXPECT_EQ(outcome("{\"links\": [" + repeated(R"({"source": "a,b", "target": "c"}, )", 20'000) + "[1, 2]]}"),
            "1-2 a,b-c");
}

TEST(Dot, ReadsChainsSubgraphsAndDefaults) {
  EXPECT_EQ(outcome("// made by hand\nstrict digraph \"my graph\" {\ngraph [rankdir=LR]; size=3\n a:n -> b -> {c \"d "
                    "e\"} /* two\n */ [weight=2]\nf }"),
            "a>b:2 b>c:2 b>d e:2 f");
  EXPECT_EQ(outcome("graph{node[threshold=1]a--b;subgraph s{node[threshold=2]edge[weight=1e-1]c--b}a[threshold=3]}"),
            "a-b:1 b-c:0.1 a=3 b=1 c=2");
  EXPECT_EQ(outcome("digraph { \"say \\\"hi\\\"\" -> -1 [dir=none, label=<<b>x</b>>] }"), "-1-say \"hi\"");
  EXPECT_THAT(notes("graph { 0 [label=Ann, color=red]; 0 -- 1 }"),
              ::testing::AllOf(HasSubstr("--label-attribute label"), HasSubstr("'color'")));
  EXPECT_THAT(outcome("graph {\na -> b }"), refused("net:2: a graph cannot have '->'"));
  EXPECT_THAT(outcome("graph { a -- b\n"), refused("cut off"));
  EXPECT_EQ(outcome("graph tree {}\ntree path {}\n"), "graph-tree path-tree");
}

TEST(Ucinet, ReadsMatricesAndLists) {
  EXPECT_EQ(outcome("DL N=3\nLABELS:\n\"a b\",c\nd\nDATA:\n0 2 0\n2 0 0\n0 0 0\n"), "a b-c:2 d");
  EXPECT_EQ(outcome("dl n = 2 format = fullmatrix labels embedded data:\n b a\na 1 0\nb 0 0\n"), "a>b:1");
  EXPECT_EQ(outcome("dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 4\n"), "1-2:1 2-3:4");
  EXPECT_EQ(outcome("dl n=3, format=edgelist1\nlabels embedded:\ndata:\nb a 2\n"), "b>a:2 1");
  EXPECT_EQ(outcome("dl n=4 format=nodelist1\ndata:\n1 2 3\n3 1\n"), "1>2 1>3 3>1 4");
  EXPECT_EQ(outcome("dl nr=2, nc=3\nrow labels:\na b\ncolumn labels:\nx y z\ndata:\n1 0 0\n0 0 1\n"), "a-x:1 b-z:1 y");
  EXPECT_EQ(outcome("dl nr=1 nc=2 format=edgelist2\ndata:\n1 1\n"), "L1-R1 R2");
  EXPECT_THAT(outcome("dl n=2\ndata:\n0 1\n"), refused("cut off"));
  EXPECT_THAT(outcome("dl n=2 nm=2\ndata:\n0 1\n"), refused("several matrices"));
}

TEST(Formats, TheLimitsHoldForEach) {
  for (const std::string n : {"150000000", "99999999999999999999999"}) {
    EXPECT_THAT(outcome("p edge " + n + " 1\ne 1 2\n"), refused("limit"));
    EXPECT_THAT(outcome("dl n=" + n + " format=edgelist1\ndata:\n1 2\n"), refused("limit"));
    EXPECT_THAT(outcome(n + " 1 0\n2\n", {.format = "pace"}), refused("limit"));
    EXPECT_THAT(outcome(n + "\n1\n1 2\n"), refused("limit"));
  }
  EXPECT_THAT(outcome(repeated("[", 200)), refused("nested deeper"));
  EXPECT_THAT(outcome("graph " + repeated("{", 200)), refused("nested deeper"));
  EXPECT_THAT(outcome("<gexf><graph>" + repeated("<nodes><node id='a'>", 200) + repeated("</node></nodes>", 200) +
                      "</graph></gexf>"),
              refused("nested deeper"));
  std::string many;
  for (int v = 0; v < 1100; ++v) many += fmt::format("{} ", v);
  EXPECT_THAT(outcome(fmt::format("graph {{ {{{0}}} -- {{{0}}} }}", many)), refused("limit"));
}

}  // namespace
}  // namespace tsslab::testing
