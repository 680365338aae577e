// Graphviz's DOT: [strict] graph or digraph [NAME] { a -- b -- {c d} [weight=2]; a [threshold=1]; ... }
#include <fmt/format.h>

#include <memory>

#include "tsslab/formats/attributed_graph.hpp"
#include "tsslab/formats/readers.hpp"

namespace tsslab::formats {
namespace {

class DotScanner {
 public:
  explicit DotScanner(LineReader& lines) : lines_(lines) { advance(); }

  const std::string& text() const { return text_; }
  bool at_end() const { return kind_ == Kind::kEnd; }
  bool at_id() const { return kind_ == Kind::kWord || kind_ == Kind::kString; }
  // A sign, or a keyword in any case.
  bool at(std::string_view token) const {
    return (kind_ == Kind::kSign || kind_ == Kind::kWord) && text_.size() == token.size() && lower(text_) == token;
  }
  bool take(std::string_view token) {
    const bool found = at(token);
    if (found) advance();
    return found;
  }
  void expect(std::string_view token) {
    if (!take(token)) refuse(shown(token));
  }
  std::string take_id() {
    if (!at_id()) refuse("a name");
    std::string id = text_;
    for (advance(); take("+"); advance()) {
      if (kind_ != Kind::kString || id.size() > kMaxLineBytes) refuse("a string");
      id += text_;
    }
    return id;
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    if (at_end()) lines_.fail("the file ends within the graph, so it may be cut off", "download it again");
    lines_.fail(fmt::format("expected {}, but found {}", expected, shown(text_)),
                "correct it; a name with blanks or signs needs double quotes");
  }

 private:
  enum class Kind : std::uint8_t { kWord, kString, kSign, kEnd };

  static bool is_letter(char c) {
    return (c & 0x80) != 0 || c == '_' || c == '.' || is_digit(c) || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  }

  void advance() {
    text_.clear();
    kind_ = Kind::kEnd;
    if (!skip_gaps()) return;
    if (rest_.front() == '"' || rest_.front() == '<') {
      read_string();
      return;
    }
    const bool link = rest_.starts_with("--") || rest_.starts_with("->");
    const bool word =
        !link && (is_letter(rest_.front()) || (rest_.front() == '-' && rest_.size() > 1 && is_letter(rest_[1])));
    std::size_t length = link ? 2 : 1;
    // Graphviz has no exponents, but programs write them.
    const auto in_exponent = [&] {
      return is_digit(rest_[0]) && (rest_[length - 1] | 0x20) == 'e' && contains("+-", rest_.substr(length, 1)) &&
             length + 1 < rest_.size() && is_digit(rest_[length + 1]);
    };
    while (word && length < rest_.size() && (is_letter(rest_[length]) || in_exponent())) ++length;
    kind_ = word ? Kind::kWord : Kind::kSign;
    text_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
  }

  // False at the end of the file.
  bool skip_gaps() {
    for (bool in_comment = false;;) {
      rest_ = trim(rest_);
      if (in_comment ? contains(rest_, "*/") : rest_.starts_with("/*")) {
        rest_.remove_prefix(in_comment ? rest_.find("*/") + 2 : 2);
        in_comment = !in_comment;
      } else if (!in_comment && !rest_.empty() && !rest_.starts_with("//") && !rest_.starts_with('#')) {
        return true;
      } else if (!lines_.next(rest_)) {
        rest_ = {};
        return false;
      }
    }
  }

  // In double quotes, or HTML in angle brackets.
  void read_string() {
    const std::uint64_t first_line = lines_.number();
    const bool html = rest_.front() == '<';
    kind_ = Kind::kString;
    rest_.remove_prefix(1);
    for (std::size_t depth = 1;;) {
      if (rest_.empty() || (rest_ == "\\" && !html)) {
        if (rest_.empty()) text_ += '\n';
        if (text_.size() > kMaxLineBytes || !lines_.next(rest_))
          lines_.fail_at(first_line, "a quote opens here and is not closed", "close it");
        continue;
      }
      const char c = rest_.front();
      const std::size_t length = !html && c == '\\' ? 2 : 1;
      const std::string_view piece = rest_.substr(0, length);
      rest_.remove_prefix(length);
      if (html && c == '<') ++depth;
      if (c == (html ? '>' : '"') && --depth == 0) return;
      text_ += piece == "\\\"" ? "\"" : piece;
    }
  }

  LineReader& lines_;
  std::string_view rest_;
  Kind kind_ = Kind::kEnd;
  std::string text_;
};

class DotReader {
 public:
  DotReader(LineReader& lines, NetworkBuilder& builder)
      : lines_(lines), scanner_(lines), graph_(lines, builder, "id") {}

  void read() {
    scanner_.take("strict");
    directed_ = scanner_.take("digraph");
    if (!directed_) scanner_.expect("graph");
    if (scanner_.at_id()) scanner_.take_id();
    const auto none = std::make_shared<const Attributes>();
    read_block({none, none}, 1);
    scanner_.take(";");
    if (!scanner_.at_end()) lines_.fail("a second graph starts here", "save each graph in a file of its own");
    for (Vertex v = 0; v < nodes_.size(); ++v) {
      // pydot takes the line end after a graph for a node.
      if (ids_.labels()[v] == "\\n") continue;
      graph_.add_node(ids_.labels()[v], joined(std::move(nodes_[v].own), *nodes_[v].defaults), nodes_[v].line);
    }
    graph_.finish(directed_ ? Direction::kDirected : Direction::kUndirected);
  }

 private:
  struct Defaults {
    std::shared_ptr<const Attributes> of_nodes;
    std::shared_ptr<const Attributes> of_edges;
  };
  struct Node {
    Attributes own;
    std::shared_ptr<const Attributes> defaults;
    std::uint64_t line;
  };

  // Of two attributes with one name, the later statement's counts.
  Attributes joined(Attributes later, const Attributes& earlier) const {
    for (const Attribute& attribute : earlier) {
      if (std::ranges::count(later, attribute.name, &Attribute::name) == 0) later.push_back(attribute);
    }
    if (later.size() > kMaxDotAttributes) {
      lines_.fail(fmt::format("a statement passes the limit of {} attributes", kMaxDotAttributes), "export fewer");
    }
    return later;
  }

  Attributes read_attributes() {
    Attributes attributes;
    while (scanner_.take("[")) {
      while (!scanner_.take("]")) {
        std::string name = scanner_.take_id();
        attributes = joined({{std::move(name), scanner_.take("=") ? scanner_.take_id() : "true"}}, attributes);
        if (!scanner_.take(",")) scanner_.take(";");
      }
    }
    return attributes;
  }

  // Returns the nodes that it names.
  VertexSet read_block(Defaults defaults, std::size_t depth) {
    if (depth > kMaxNesting)
      lines_.fail(fmt::format("subgraphs are nested deeper than the limit of {}", kMaxNesting), "flatten them");
    VertexSet named;
    for (scanner_.expect("{"); !scanner_.take("}");) {
      if (scanner_.take("node")) {
        defaults.of_nodes = std::make_shared<const Attributes>(joined(read_attributes(), *defaults.of_nodes));
      } else if (scanner_.take("edge")) {
        defaults.of_edges = std::make_shared<const Attributes>(joined(read_attributes(), *defaults.of_edges));
      } else if (scanner_.take("graph")) {
        read_attributes();
      } else if (!scanner_.take(";")) {
        read_statement(defaults, depth, named);
      }
    }
    std::ranges::sort(named);
    named.erase(std::unique(named.begin(), named.end()), named.end());
    return named;
  }

  // A subgraph, or nodes between commas. NAME = VALUE sets an attribute of the graph, and names none.
  VertexSet read_end(const Defaults& defaults, std::size_t depth) {
    const bool subgraph = scanner_.take("subgraph");
    if (subgraph && scanner_.at_id()) scanner_.take_id();
    if (subgraph || scanner_.at("{")) return read_block(defaults, depth + 1);
    VertexSet nodes;
    do {
      const std::uint64_t line = lines_.number();
      const std::string id = scanner_.take_id();
      if (scanner_.take("=")) {
        scanner_.take_id();
        break;
      }
      while (scanner_.take(":")) scanner_.take_id();  // a port
      nodes.push_back(ids_.intern(id));
      if (nodes.back() == nodes_.size()) nodes_.push_back({{}, defaults.of_nodes, line});
    } while (scanner_.take(","));
    return nodes;
  }

  void read_statement(const Defaults& defaults, std::size_t depth, VertexSet& named) {
    const std::uint64_t line = lines_.number();
    std::vector<VertexSet> ends = {read_end(defaults, depth)};
    while (scanner_.take(directed_ ? "->" : "--")) ends.push_back(read_end(defaults, depth));
    if (scanner_.at("->") || scanner_.at("--")) {
      lines_.fail(fmt::format("a {} cannot have {}", directed_ ? "digraph" : "graph", shown(scanner_.text())),
                  "write -> in a digraph, and -- in a graph");
    }
    Attributes attributes = read_attributes();
    for (std::size_t end = 0; end < ends.size() && depth > 1; ++end)
      named.insert(named.end(), ends[end].begin(), ends[end].end());
    if (ends.size() == 1) {
      for (const Vertex v : ends[0]) nodes_[v].own = joined(attributes, nodes_[v].own);
      return;
    }
    attributes = joined(std::move(attributes), *defaults.of_edges);
    const auto arrows = std::ranges::find(attributes, "dir", &Attribute::name);
    const bool both_ways = arrows != attributes.end() && is_one_of(arrows->value, {"none", "both"});
    if (both_ways) attributes.erase(arrows);
    for (std::size_t end = 1; end < ends.size(); ++end) {
      const std::uint64_t written = ends[end - 1].size() + ends[end].size();
      implied_ += std::max(std::uint64_t{ends[end - 1].size()} * ends[end].size(), written) - written;
      if (implied_ > kMaxImpliedLinks) {
        lines_.fail_at(line, fmt::format("links between subgraphs pass the limit of {}", kMaxImpliedLinks),
                       "list the links one by one");
      }
      for (const Vertex from : ends[end - 1]) {
        for (const Vertex to : ends[end]) {
          graph_.add_edge(ids_.labels()[from], ids_.labels()[to],
                          both_ways ? Direction::kUndirected : Direction::kUnstated, attributes, line);
        }
      }
    }
  }

  LineReader& lines_;
  DotScanner scanner_;
  AttributedGraph graph_;
  bool directed_ = false;
  LabelIndex ids_;
  std::vector<Node> nodes_;
  std::uint64_t implied_ = 0;
};

}  // namespace

Fit fit_dot(const Opening& opening) {
  std::string_view start = opening.start();
  for (bool comment = true; comment;) {
    start = trim(start);
    const std::string_view end = start.starts_with("/*") ? "*/" : "\n";
    comment = (start.starts_with("/*") || start.starts_with("//") || start.starts_with('#')) && contains(start, end);
    if (comment) start.remove_prefix(start.find(end) + end.size());
  }
  if (start.starts_with("strict ")) start = trim(start.substr(7));
  if (start.starts_with("di")) start.remove_prefix(2);
  const std::size_t brace = start.find('{');
  if (start.starts_with("graph") && brace != std::string_view::npos) {
    // NetworkX's list may link a vertex called graph: "graph b {}".
    const std::string_view name = trim(start.substr(5, brace - 5));
    const bool one_name =
        name.empty() ||
        (!is_digit(start[5]) && name.data() != start.data() + 5 && name.find_first_of(" \t\n") == name.npos) ||
        name.starts_with('"');
    const bool dictionary = (start.substr(brace).starts_with("{}\n") && opening.words().size() > 1) ||
                            start.substr(brace).starts_with("{'");
    if (one_name && !dictionary) return Fit::kDeclared;
  }
  return is_one_of(extension_of(opening.name()), {".dot", ".gv"}) && contains(opening.text(), "{") ? Fit::kGood
                                                                                                   : Fit::kNone;
}

void read_dot(LineReader& lines, NetworkBuilder& builder) { DotReader(lines, builder).read(); }

}  // namespace tsslab::formats
