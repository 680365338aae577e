// The formats that are not tables, and the table of thresholds.
#include <fmt/format.h>
#include <unistd.h>

#include <fstream>

#include "formats/reading.hpp"

namespace tsslab::testing {
namespace {

const std::string kSamples = TSSLAB_SOURCE_DIR "/tests/formats/samples/";
const std::string kClubArcs = "1>2:0.5 1>4:1 2>3:2 3>1:1250.25 4>1:3";
const std::string kClubThresholds = " 1=2 2=0.5 3=1 4=1";

std::string sample_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(kSamples + name).rdbuf();
  return text.str();
}

TEST(Formats, EachIsToldByItsContentAlone) {
  for (const std::string extension :
       {"txt", "konect", "csv", "edgelist", "mtx", "net", "gr", "dl", "dot", "json", "gexf"}) {
    EXPECT_EQ(outcome(sample_text("club." + extension)), kClubArcs) << extension;
  }
  for (const std::string extension : {"dltm", "gml", "graphml"}) {
    EXPECT_EQ(outcome(sample_text("club." + extension)), kClubArcs + kClubThresholds) << extension;
  }
  for (const std::string name : {"club-matrix.csv", "club.adjlist", "club.multiline", "club.edge-index"}) {
    EXPECT_EQ(outcome(sample_text(name), {.directed = true}), kClubArcs) << name;
  }
  EXPECT_EQ(outcome(sample_text("kite.sif")), "1-2 1-3 2-3 3-4 5");
  EXPECT_EQ(outcome(sample_text("kite.graph")), "1-2:5 1-3:7 1-4:1 2-3:2");
}

TEST(Formats, ACutOffFileIsRefusedOrNoted) {
  for (const std::string name : {"club.txt", "club.konect", "club.mtx", "club.gml", "club.graphml", "kite.graph",
                                 "club.gr", "club.dot", "club.gexf", "club-matrix.csv"}) {
    const std::string text = sample_text(name);
    const std::string cut = text.substr(0, text.rfind('\n', text.size() - 2) + 1);
    EXPECT_THAT(outcome(cut, {.count_mismatch = "refuse"}, name), refused("cut off"));
  }
}

TEST(Formats, HugeClaimsAreRefused) {
  for (const std::string n : {"150000000", "4294967298", "99999999999999999999999"}) {
    EXPECT_THAT(outcome(fmt::format("{0} {0} 1\n1 2\n", n)), refused("limit"));
    EXPECT_THAT(outcome("*Vertices " + n + "\n*Arcs\n1 2\n"), refused("limit"));
    EXPECT_THAT(outcome(n + " 1\n2\n1\n", {}, "x.graph"), refused("limit"));
    EXPECT_THAT(outcome(fmt::format("% sym unweighted\n% 1 {0} {0}\n1 2\n", n)), refused("limit"));
  }
  EXPECT_THAT(outcome("graph [ " + repeated("a [ ", 200)), refused("nested deeper"));
  EXPECT_THAT(
      outcome("<graphml>" + repeated("<graph><node id='a'>", 200) + repeated("</node></graph>", 200) + "</graphml>"),
      refused("nested deeper"));
}

TEST(MatrixMarket, FollowsItsBanner) {
  const std::string symmetric = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n";
  EXPECT_EQ(outcome(symmetric), "1-2 3");
  EXPECT_EQ(outcome(symmetric, {.directed = true}), "1>2 2>1 3");
  EXPECT_EQ(outcome("3 3 2\n2 1\n3 1\n"), "1-2 1-3");
  EXPECT_EQ(outcome("3 3 1\n2 1 4\n", {}, "x.MTX.gz"), "1-2:4 3");
  EXPECT_EQ(outcome("%%MatrixMarket matrix array real general\n2 2\n0\n5\n0\n0\n"), "2>1:5");
  EXPECT_EQ(outcome("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n"), "1-2:1 2-3:2");
  EXPECT_THAT(outcome("3 3 2\n2 1\n"), refused("--count-mismatch warn"));
  EXPECT_EQ(outcome("3 3 2\n2 1\n", {.count_mismatch = "warn"}), "1-2 3");
  EXPECT_THAT(outcome("3 3 1\n0 1\n"), refused("net:2: '0' is not a vertex number"));
  EXPECT_THAT(outcome("2 3 1\n1 1\n", {.format = "mtx"}), refused("not square"));
  EXPECT_THAT(outcome("%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n"), refused("complex"));
}

TEST(Metis, ReadsBlankLinesAsVertices) {
  EXPECT_EQ(outcome("4 1\n3\n\n% remark\n1\n\n", {}, "x.graph"), "1-3 2 4");
  EXPECT_EQ(outcome("2 1 010\n5 2\n7 1\n", {.format = "metis", .threshold_column = "1"}), "1-2 1=5 2=7");
  EXPECT_THAT(outcome("3 1\n2\n\n1\n", {}, "x.graph"), refused("vertices 1 and 2 disagree"));
  EXPECT_EQ(outcome("1 2\n2 3\n3 4\n", {}, "x.graph"), "1-2 2-3 3-4");
}

TEST(Pajek, ReadsMixedSectionsAndNames) {
  EXPECT_EQ(outcome("*vertices 4\n1 \"Ann Lee\" 0.1 0.2\n2 Bo Li\n3 c\n*Edges\n1 2 2\n*Arcs :1 \"likes\"\n2 3\n"),
            "Ann Lee>Bo Li:2 Bo Li>Ann Lee:2 Bo Li>c:1 4");
  EXPECT_EQ(outcome("*Vertices 2\n1 \"a\"\n2 \"a\"\n*Arcs\n*Edgeslist\n1 2\n"), "1-2");
  EXPECT_EQ(outcome("*Vertices 3 1\n*Matrix\n0 4\n"), "1-3:4 2");
  EXPECT_EQ(outcome("*Vertices 2\n*Edges\n1 2\n*Partition sex.clu\n*Vertices 2\n1\n2\n*Vector threshold.vec\n*Vertices "
                    "2\n3\n4\n"),
            "1-2 1=3 2=4");
  EXPECT_EQ(outcome("*vertices 2\n1 a 0.0 0.0 ellipse threshold 3\n2 b 0.0 0.0 ellipse threshold 4\n*edges\n1 2\n"),
            "a-b a=3 b=4");
  EXPECT_THAT(outcome("*Vertices 2\n*Arcs\n1 3\n"), refused("net:3: '3' is not a vertex number"));
}

TEST(Gml, ChoosesLabelsAndAttributes) {
  const std::string text =
      "graph[node[id 1 label \"Zo&euml; &amp; &#x416;\" k 2]node[id 2 label \"[b]\" k 3]edge[source 1 target 2 year "
      "1999]]";
  EXPECT_EQ(outcome(text), "Zoë & Ж-[b]");
  EXPECT_THAT(notes(text), HasSubstr("'year'"));
  EXPECT_EQ(outcome(text, {.weight_column = "year", .label_attribute = "id", .threshold_column = "k"}),
            "1-2:1999 1=2 2=3");
  EXPECT_THAT(outcome(text, {.threshold_column = "q"}), refused("no vertex has the attribute 'q'"));
  EXPECT_EQ(outcome("graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]"), "1 2");
  EXPECT_THAT(outcome("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]"),
              refused("net:3: the edge names the node '2'"));
  EXPECT_THAT(outcome("graph [ node [ id 1 ] node [ id 1 ] ]"), refused("a second node"));
  const std::string partial = "graph [ node [ id 1 threshold 1 ] node [ id 2 ] ]";
  EXPECT_THAT(outcome(partial), refused("no threshold for 1 of 2 vertices"));
  EXPECT_EQ(outcome(partial, {.ignore_thresholds = true}), "1 2");
}

TEST(Graphml, ReadsMixedAndNestedGraphs) {
  const std::string text =
      "<?xml version='1.0' encoding='windows-1251'?><g:graphml><g:key id='n' attr.name='name'/>\n"
      "<g:graph edgedefault='undirected'><g:node id='\xC6'><g:data key='n'>x</g:data>\n"
      "<g:graph><g:node id='a&amp;b'><g:data key='n'>y</g:data></g:node></g:graph></g:node>\n"
      "<g:node id='c'><g:data key='n'>z</g:data></g:node>\n"
      "<g:edge source='\xC6' target='c'/><g:edge source='c' target='a&amp;b' directed='true'/></g:graph></g:graphml>";
  EXPECT_EQ(outcome(text), "c>a&b c>Ж Ж>c");
  EXPECT_THAT(notes(text), HasSubstr("--label-attribute name"));
  EXPECT_EQ(outcome(text, {.label_attribute = "name"}), "x>z z>x z>y");
  EXPECT_THAT(outcome("<graphml><graph>\n<node id='a'/>\n<edge source='a' target='a' weight='-1'/></graph></graphml>"),
              refused("net:3: the weight"));
  EXPECT_THAT(outcome("<graphml><graph><hyperedge/></graph></graphml>"), refused("hyperedges"));
  EXPECT_EQ(outcome("<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>"), "&e;");
}

TEST(Dltm, RefusesWhatContradictsItself) {
  EXPECT_THAT(outcome("a x 1\na x 2\n", {}, "x.dltm"), refused("x.dltm:2: the vertex 'x' has another threshold"));
  EXPECT_THAT(outcome("a x 1\ni x y 2\n"), refused("no threshold for 1 of 2 vertices, such as 'y'"));
  EXPECT_THAT(outcome("a x 1\ni x y\n", {}, "x.dltm"), refused("x.dltm:2: the line is neither"));
  EXPECT_EQ(outcome("a b 1\na c 2\n"), "a-b:1 a-c:2");
}

TEST(ThresholdTable, IsMatchedByLabel) {
  const std::string path = ::testing::TempDir() + "thresholds-" + std::to_string(getpid());
  const auto with_table = [&path](const std::string& table, ReadOptions options = {}) {
    std::ofstream(path) << table;
    options.threshold_file = path;
    return outcome("a b\n", options);
  };
  EXPECT_EQ(outline(read_network(kSamples + "club.txt", {.threshold_file = kSamples + "club.thresholds"})),
            kClubArcs + kClubThresholds);
  EXPECT_EQ(with_table("b 2\na 1.5\nc 0\n"), "a-b a=1.5 b=2 c=0");
  EXPECT_EQ(with_table("Id;Label;THRESHOLD\r\n0;a;1,5\r\n1;b;2\r\n"), "a-b a=1.5 b=2");
  EXPECT_EQ(with_table("k,age,who\n1,30,a\n2,40,b\n", {.vertex_column = "who", .threshold_column = "k"}),
            "a-b a=1 b=2");
  EXPECT_EQ(with_table("id\tage\na\t1\nc\t2\n", {.threshold_column = "none"}), "a-b c");
  EXPECT_THAT(with_table("id,k,age\na,1,30\nb,2,40\n"), refused("--threshold-column"));
  EXPECT_THAT(with_table("a 1\n"), refused("such as 'b'"));
  EXPECT_THAT(with_table("x 1\ny 2\n"), refused("--vertex-column"));
  EXPECT_THAT(with_table("a 1\nb -2\n"), refused(":2: the threshold '-2' is negative"));
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace tsslab::testing
