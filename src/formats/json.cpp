// Node-link JSON as NetworkX, D3, Cytoscape, Sigma and the JSON Graph Format have it, NetworkX's adjacency form, and
// a bare list of links. The parser is nlohmann's, and reports its values one by one, so no tree is held.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tsslab/formats/attributed_graph.hpp"
#include "tsslab/formats/readers.hpp"

namespace tsslab::formats {
namespace {

// Gives the parser a file's characters, and counts its lines.
class JsonText {
 public:
  struct Iterator {
    using iterator_category = std::input_iterator_tag;  // NOLINT(readability-identifier-naming)
    using value_type = char;                            // NOLINT(readability-identifier-naming)
    using difference_type = std::ptrdiff_t;             // NOLINT(readability-identifier-naming)
    using pointer = const char*;                        // NOLINT(readability-identifier-naming)
    using reference = const char&;                      // NOLINT(readability-identifier-naming)

    const char& operator*() const { return text->rest_.front(); }
    Iterator& operator++() {
      text->advance();
      return *this;
    }
    bool operator==(const Iterator&) const { return text->rest_.empty(); }

    JsonText* text;
  };

  explicit JsonText(LineReader& lines) : lines_(lines), rest_(lines.next_block()) {}
  std::uint64_t line() const { return line_; }

 private:
  void advance() {
    line_ += rest_.front() == '\n' ? 1 : 0;
    rest_.remove_prefix(1);
    if (rest_.empty()) rest_ = lines_.next_block();
  }

  LineReader& lines_;
  std::string_view rest_;
  std::uint64_t line_ = 1;
};

class JsonReader {
 public:
  JsonReader(LineReader& lines, NetworkBuilder& builder) : lines_(lines), text_(lines), graph_(lines, builder, "id") {}

  void read() {
    nlohmann::json::sax_parse(JsonText::Iterator{&text_}, JsonText::Iterator{&text_}, this,
                              nlohmann::json::input_format_t::json,
                              /*strict=*/true, /*ignore_comments=*/true);
    if (!has_links_) {
      lines_.fail_at(0, "the JSON has no list called 'links', 'edges' or 'adjacency'",
                     "write it with NetworkX's node_link_data, or as a list of records with a source and a target");
    }
    if (triples_ != 0 && triples_ <= 3) {
      lines_.fail_at(0, "the JSON's rows of three values may be a matrix, an edge index or links",
                     "save it as CSV, with a header");
    }
    using Key = AttributedGraph::EndKey;
    if (node_ids_.size() == 0) {
      graph_.finish(direction_, {Key::kNewId});
    } else if (!has_ids_ && !numbered_ends_) {
      graph_.finish(direction_, {Key::kLabel, Key::kId});
    } else {
      graph_.finish(direction_, {Key::kId, numbered_ends_ ? Key::kPlace : Key::kLabel});
    }
  }

  // The parser's calls.
  bool null() { return scalar("", false); }
  bool boolean(bool value) { return scalar(value ? "true" : "false", false); }
  bool number_integer(std::int64_t value) { return scalar(std::to_string(value), true); }
  bool number_unsigned(std::uint64_t value) { return scalar(std::to_string(value), true); }
  bool number_float(double, const std::string& text) { return scalar(text, false); }
  bool string(const std::string& text) { return scalar(text, false); }
  static bool binary(const nlohmann::json::binary_t&) { return true; }
  bool start_object(std::size_t) { return open(false); }
  bool start_array(std::size_t) { return open(true); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    key_ = name;
    return true;
  }
  bool parse_error(std::size_t, const std::string&, const std::exception& error) {
    std::string_view reason = error.what();
    if (contains(reason, "unexpected '{'; expected end of input")) {
      lines_.fail_at(text_.line(), "a second object starts here, as in JSON Lines",
                     "save the links as one list, such as pandas' to_json(orient='records'), or as CSV");
    }
    reason = reason.substr(0, reason.find("; last read"));
    reason.remove_prefix(contains(reason, " - ") ? reason.find(" - ") + 3 : 0);
    lines_.fail_at(text_.line(), fmt::format("the JSON is malformed ({})", reason.substr(0, 100)),
                   "correct it (JSON has no NaN and no single quotes), or download it again if it is cut off");
  }

 private:
  // What an object or an array is. A part lies within an item, and a tuple is an array that is a part's value.
  enum class Role : std::uint8_t {
    kGraph,
    kGraphs,
    kNodes,
    kLinks,
    kElements,
    kAdjacency,
    kNeighbours,
    kItem,
    kPart,
    kTuple,
    kOther
  };
  struct Level {
    Role role;
    bool array;
    std::size_t count = 0;
  };

  static bool is_list(Role role) {
    return role == Role::kNodes || role == Role::kLinks || role == Role::kElements || role == Role::kNeighbours;
  }

  Role role_in_graph(bool array) {
    const std::string name = lower(key_);
    if (is_one_of(name, {"nodes", "vertices"})) {
      if (node_ids_.size() != 0)
        lines_.fail_at(text_.line(), "a second list of nodes starts here", "save each graph in a file of its own");
      return Role::kNodes;
    }
    if (is_one_of(name, {"links", "edges", "arcs"})) return Role::kLinks;
    if (array)
      return name == "elements"    ? Role::kElements
             : name == "adjacency" ? Role::kAdjacency
             : name == "graphs"    ? Role::kGraphs
                                   : Role::kOther;
    return is_one_of(name, {"graph", "elements", "data", "options"}) ? Role::kGraph : Role::kOther;
  }

  Role role_of(bool array) {
    if (levels_.empty()) return array ? Role::kElements : Role::kGraph;
    const Level& above = levels_.back();
    if (above.role == Role::kGraph) return role_in_graph(array);
    if (above.role == Role::kGraphs) return array ? Role::kOther : Role::kGraph;
    if (above.role == Role::kAdjacency) return array ? Role::kNeighbours : Role::kOther;
    if (is_list(above.role)) return Role::kItem;
    if (above.role == Role::kOther) return Role::kOther;
    if (above.role == Role::kTuple || array) return Role::kTuple;
    return above.array || is_one_of(key_, {"data", "attributes", "metadata", "properties"}) ? Role::kPart
                                                                                            : Role::kTuple;
  }

  bool open(bool array) {
    if (levels_.size() == kMaxNesting) {
      lines_.fail_at(text_.line(), fmt::format("the JSON is nested deeper than the limit of {}", kMaxNesting),
                     "check its brackets");
    }
    const Role role = role_of(array);
    has_links_ |= role == Role::kLinks || role == Role::kAdjacency;
    if (role == Role::kItem) start_item();
    if (role == Role::kTuple) scalar("(", false);
    if (role == Role::kAdjacency) numbered_ends_ = false;
    levels_.push_back({role, array});
    return true;
  }

  bool close() {
    const Role role = levels_.back().role;
    triples_ += role == Role::kItem && levels_.size() == 2 && levels_.back().array && levels_.back().count == 3 ? 1 : 0;
    levels_.pop_back();
    if (role == Role::kTuple) item_.back().value += ')';
    if (role == Role::kItem) end_item();
    if (role == Role::kNeighbours) ++levels_.back().count;
    return true;
  }

  bool scalar(const std::string& text, bool number) {
    if (levels_.empty()) return true;
    Level& level = levels_.back();
    if (level.role == Role::kGraph &&
        (key_ == "directed" || (key_ == "type" && direction_word(text) != Direction::kUnstated))) {
      direction_ = stated_direction(text);
    } else if (level.role == Role::kNodes) {
      start_item();
      item_.push_back({"id", text});
      end_item();
    } else if (is_list(level.role)) {
      lines_.fail_at(text_.line(), "the JSON has " + shown(text) + " in the place of a link",
                     "give each link a source and a target");
    } else if (level.role == Role::kTuple) {
      if (item_.back().value.size() <= kMaxLabelBytes) item_.back().value += (level.count++ == 0 ? "" : ", ") + text;
    } else if (level.role == Role::kItem || level.role == Role::kPart) {
      constexpr std::string_view kPlaces[] = {"source", "target", "weight", "rest"};
      const std::string name(level.array ? kPlaces[std::min<std::size_t>(level.count++, 3)] : key_);
      if (is_one_of(name, {"source", "target", "from", "to"}) && levels_[levels_.size() - 2].role != Role::kNodes)
        numbered_ends_ &= number;
      item_.push_back({name, text});
      if (item_.size() > kMaxColumns) {
        lines_.fail_at(text_.line(), fmt::format("an item passes the limit of {} attributes", kMaxColumns),
                       "save a link in each item");
      }
    }
    return true;
  }

  void start_item() {
    item_.clear();
    item_line_ = text_.line();
    item_key_ = levels_.back().array ? "" : key_;
  }

  // Removes the attribute with the first of these names that the item has.
  std::optional<std::string> take(std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      const auto found =
          std::ranges::find(item_, name, [](const Attribute& attribute) { return lower(attribute.name); });
      if (found == item_.end()) continue;
      std::string value = std::move(found->value);
      item_.erase(found);
      return value;
    }
    return std::nullopt;
  }

  void end_item() {
    const Role list = levels_.back().role;
    if (list == Role::kNeighbours) {
      const std::size_t from = levels_[levels_.size() - 2].count;
      if (from >= node_ids_.size())
        lines_.fail_at(item_line_, "'adjacency' has more lists than 'nodes' before it has nodes", "correct it");
      graph_.add_edge(node_ids_[static_cast<Vertex>(from)], take({"id"}).value_or(""), Direction::kUnstated, item_,
                      item_line_);
      return;
    }
    const std::optional<std::string> source =
        list == Role::kNodes ? std::nullopt : take({"source", "from", "src", "sourceid"});
    if (!source && list != Role::kLinks) {
      add_node();
      return;
    }
    if (take({"rest"}))
      lines_.fail_at(item_line_, "the JSON has a row of more than three values, as a matrix has", "save it as CSV");
    has_links_ = true;
    const std::string target = take({"target", "to", "dst", "targetid"}).value_or("");
    const Direction direction =
        take({"undirected"}) == "true" ? Direction::kUndirected : stated_direction(take({"directed"}).value_or(""));
    graph_.add_edge(source.value_or(""), target, direction, item_, item_line_);
  }

  void add_node() {
    std::optional<std::string> id = take({"id", "key"});
    if (!item_key_.empty()) id = item_key_;
    if (node_ids_.size() == 0) {
      has_ids_ = id.has_value();
      const bool labelled = std::ranges::count(item_, "name", &Attribute::name) == 0;
      if (!id) graph_.label_by(labelled ? "label" : "name");
    }
    node_ids_.add(has_ids_ ? id.value_or("") : std::to_string(node_ids_.size()));
    graph_.add_node(node_ids_[node_ids_.size() - 1], item_, item_line_);
  }

  LineReader& lines_;
  JsonText text_;
  AttributedGraph graph_;
  std::vector<Level> levels_;
  std::string key_;
  Attributes item_;
  std::string item_key_;
  std::uint64_t item_line_ = 0;
  Labels node_ids_;
  Direction direction_ = Direction::kUnstated;
  std::uint64_t triples_ = 0;  // in a bare list
  bool has_ids_ = false;
  bool has_links_ = false;
  bool numbered_ends_ = true;
};

}  // namespace

Fit fit_json(const Opening& opening) {
  std::string_view text = opening.start();
  while (text.starts_with("//") && contains(text, "\n")) text = trim(text.substr(text.find('\n')));
  std::string start(text.substr(0, 200));
  std::erase_if(start, [](char c) { return is_blank(c) || c == '\n'; });
  const auto opens = [&start](std::string_view signs) { return start.starts_with(signs); };
  const bool json = opens("{\"") || opens("{'") || opens("[{") || opens("[[") || is_one_of(start, {"{}", "[]"}) ||
                    is_one_of(opening.first_word(), {"{", "["});
  return json ? Fit::kDeclared : Fit::kNone;
}

void read_json(LineReader& lines, NetworkBuilder& builder) { JsonReader(lines, builder).read(); }

}  // namespace tsslab::formats
