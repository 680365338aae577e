// GraphML, parsed by pugixml, which expands no entity that a document declares and fetches nothing.
#include <fmt/format.h>

#include <map>
#include <pugixml.hpp>
#include <utility>

#include "tsslab/formats/attributed_graph.hpp"
#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// Without its namespace prefix.
std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

// The parser changes the text in place, so the line ends are found first.
class LineTable {
 public:
  explicit LineTable(std::string_view text) {
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
      ends_.push_back(static_cast<std::uint32_t>(at));
    }
  }
  std::uint64_t line_at(std::ptrdiff_t offset) const {
    return 1 + (std::ranges::lower_bound(ends_, static_cast<std::uint32_t>(offset)) - ends_.begin());
  }

 private:
  static_assert(kMaxXmlBytes - 1 <= UINT32_MAX);
  std::vector<std::uint32_t> ends_;
};

class GraphmlReader {
 public:
  GraphmlReader(LineReader& lines, NetworkBuilder& builder)
      : lines_(lines),
        builder_(builder),
        text_(lines.read_all(kMaxXmlBytes)),
        line_table_(text_),
        graph_(lines, builder, "id") {}

  void read() {
    const pugi::xml_node root = parse();
    pugi::xml_node graph;
    for (const pugi::xml_node element : root.children()) {
      if (local_name(element) == "key") read_key(element);
      if (local_name(element) != "graph") continue;
      if (!graph.empty()) fail(element, "a second graph starts here", "save each graph in a file of its own");
      graph = element;
    }
    if (graph.empty()) fail(root, "there is no <graph>", "export the network again");
    read_graph(graph, 1, Direction::kUnstated);
    check_count(graph, "parse.nodes", nodes_, "node");
    check_count(graph, "parse.edges", edges_, "edge");
    const Direction direction = direction_of(graph, "edgedefault", Direction::kUnstated);
    // The text is no longer needed, and the network is about to take its place.
    document_.reset();
    text_ = std::string();
    graph_.finish(direction);
  }

 private:
  pugi::xml_node parse() {
    const pugi::xml_parse_result result =
        document_.load_buffer_inplace(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result) {
      lines_.fail_at(line_table_.line_at(result.offset),
                     fmt::format("the XML is malformed ({})", lower(result.description())),
                     "correct it, or download it again if it is cut off");
    }
    const pugi::xml_node root = document_.document_element();
    if (local_name(root) != "graphml") {
      fail(root, fmt::format("the XML holds {}, not GraphML", shown(root.name())), "export the network as GraphML");
    }
    if (const pugi::xml_node next = root.next_sibling(); next.type() == pugi::node_element) {
      fail(next, "a second document starts here", "save each graph in a file of its own");
    }
    return root;
  }

  std::uint64_t line_of(pugi::xml_node element) const { return line_table_.line_at(element.offset_debug()); }

  [[noreturn]] void fail(pugi::xml_node element, std::string_view cause, std::string_view remedy) const {
    lines_.fail_at(line_of(element), cause, remedy);
  }

  // Comments and CDATA sections split an element's text.
  static std::string text_of(pugi::xml_node element) {
    std::string text;
    for (const pugi::xml_node part : element.children()) text += part.value();
    return text;
  }

  void read_key(pugi::xml_node key) {
    const std::string id = key.attribute("id").value();
    const std::string name = key.attribute("attr.name").as_string(id.c_str());
    key_names_[id] = name;
    const std::string_view domain = key.attribute("for").as_string("all");
    for (const pugi::xml_node element : key.children()) {
      if (local_name(element) != "default") continue;
      if (domain == "node" || domain == "all") node_defaults_.push_back({name, text_of(element)});
      if (domain == "edge" || domain == "all") edge_defaults_.push_back({name, text_of(element)});
    }
    if (std::max(node_defaults_.size(), edge_defaults_.size()) > kMaxColumns) {
      fail(key, fmt::format("the keys pass the limit of {} attributes", kMaxColumns), "export fewer");
    }
  }

  const Attributes& attributes_of(pugi::xml_node owner, const Attributes& defaults) {
    attributes_.clear();
    for (const pugi::xml_node data : owner.children()) {
      if (local_name(data) != "data") continue;
      const std::string_view key = data.attribute("key").value();
      const auto name = key_names_.find(key);
      attributes_.push_back({std::string(name == key_names_.end() ? key : name->second), text_of(data)});
    }
    // Some programs write <edge weight="2">.
    for (const pugi::xml_attribute extra : owner.attributes()) {
      if (!is_one_of(extra.name(), {"id", "source", "target", "directed"}))
        attributes_.push_back({extra.name(), extra.value()});
    }
    attributes_.insert(attributes_.end(), defaults.begin(), defaults.end());
    return attributes_;
  }

  Direction direction_of(pugi::xml_node element, const char* name, Direction inherited) const {
    const std::string_view value = trim(element.attribute(name).value());
    if (value.empty()) return inherited;
    const Direction direction = stated_direction(value);
    if (direction == Direction::kUnstated)
      fail(element, fmt::format("{} cannot be {}", name, shown(value)),
           "write directed or undirected, or on an edge true or false");
    return direction;
  }

  void read_graph(pugi::xml_node graph, std::size_t depth, Direction direction) {
    if (depth > kMaxNesting)
      fail(graph, fmt::format("graphs are nested deeper than the limit of {}", kMaxNesting), "flatten them");
    if (depth > 1 && !std::exchange(nested_, true))
      builder_.note("nested graphs are flattened, and each group stays a vertex");
    direction = direction_of(graph, "edgedefault", direction);
    for (const pugi::xml_node element : graph.children()) {
      const std::string_view name = local_name(element);
      if (name == "hyperedge") fail(element, "hyperedges cannot be read", "replace each with edges");
      if (name == "node") {
        ++nodes_;
        graph_.add_node(element.attribute("id").value(), attributes_of(element, node_defaults_), line_of(element));
      } else if (name == "edge") {
        ++edges_;
        graph_.add_edge(element.attribute("source").value(), element.attribute("target").value(),
                        direction_of(element, "directed", direction), attributes_of(element, edge_defaults_),
                        line_of(element));
      }
      for (const pugi::xml_node inner : element.children()) {
        if (local_name(inner) == "graph") read_graph(inner, depth + 1, direction);
      }
    }
  }

  void check_count(pugi::xml_node graph, const char* attribute, std::uint64_t found, std::string_view noun) {
    const std::optional<std::uint64_t> claimed = parse_count(graph.attribute(attribute).value());
    if (claimed && *claimed != found && !nested_) builder_.count_mismatch(line_of(graph), *claimed, found, noun, false);
  }

  LineReader& lines_;
  NetworkBuilder& builder_;
  std::string text_;
  LineTable line_table_;
  pugi::xml_document document_;
  AttributedGraph graph_;
  std::map<std::string, std::string, std::less<>> key_names_;
  Attributes node_defaults_;
  Attributes edge_defaults_;
  Attributes attributes_;
  std::uint64_t nodes_ = 0;
  std::uint64_t edges_ = 0;
  bool nested_ = false;
};

}  // namespace

void read_graphml(LineReader& lines, NetworkBuilder& builder) { GraphmlReader(lines, builder).read(); }

}  // namespace tsslab::formats
