#pragma once

#include "tsslab/formats/builder/choice.hpp"
#include "tsslab/formats/builder/direction.hpp"
#include "tsslab/formats/builder/duplicates.hpp"
#include "tsslab/formats/builder/goal_columns.hpp"
#include "tsslab/formats/builder/label_index.hpp"
#include "tsslab/formats/read_options.hpp"
#include "tsslab/formats/text/input_position.hpp"
#include "tsslab/formats/text/limits.hpp"

namespace tsslab::formats {

// Collects what a reader finds, and applies the rules that all formats share: direction, loops, duplicates,
// missing values and limits. It reads no text itself, so the links need not come from a file.
class NetworkBuilder {
 public:
  NetworkBuilder(const InputPosition& input, const ReadOptions& options, std::vector<std::string>& notes);

  const ReadOptions& options() const { return options_; }
  // An option's value, for a reader that follows it. An option that is set and never used gets a warning.
  const std::string& use(std::string ReadOptions::*option);
  bool wants_weights() const { return !options_.ignore_weights && options_.weight_column != "none"; }
  // Of the network file itself.
  bool wants_thresholds() const {
    return !options_.ignore_thresholds && options_.threshold_column != "none" && options_.threshold_file.empty();
  }
  void note(std::string sentence) { notes_.push_back(std::move(sentence)); }
  // Names the attributes of vertices or of links that the file has and the network has not.
  void note_unused(std::string_view owner, const std::vector<std::string>& names, std::string_view remedy = "");
  std::size_t settle(const Choice& choice) { return choice.settle(input_.name(), notes_); }
  void set_format(std::string_view name) { format_ = name; }

  Vertex vertex(std::string_view label) { return vertex(key_of(label), label); }
  // The same in two steps.
  LabelIndex::Key key_of(std::string_view label) const;
  Vertex vertex(LabelIndex::Key key, std::string_view label) {
    const Vertex v = index_.intern(key, label);
    if (v >= kMaxVertices) refuse_size(kMaxVertices, "vertices");
    return v;
  }
  LabelIndex& index() { return index_; }
  const Labels& labels() const { return index_.labels(); }
  // A header's count of vertices, checked against the limit.
  Vertex claimed_vertices(std::string_view count, std::uint64_t header_line);
  // Refuses a count that the links read so far are far from needing.
  void check_unlisted(Vertex claimed, std::uint64_t header_line) const;
  // For formats whose links come as indices: adds the labels 1 to `count`.
  void number_vertices(Vertex count, std::uint64_t header_line);

  // Holds for the links that follow. If some are directed and some are not, the latter become two arcs.
  void set_direction(Direction direction) { direction_ = direction; }
  // Holds for all links, also those before.
  void restate_direction(Direction direction) { stretches_ = {{direction_ = direction, 0}}; }
  void add_link(Vertex from, Vertex to, const std::optional<Decimal>& weight = std::nullopt);
  // For a first row that proves to be no link. It joined the vertices 0 and 1, and no link has a weight. The vertices
  // are numbered again, as if the row had not been there.
  void drop_first_link();
  // Spares a large list the copies of growing.
  void expect_links(std::uint64_t count, bool weighted);
  // Without loops.
  const std::vector<Link>& links() const { return network_.links; }
  std::uint64_t records() const { return records_; }
  // Refuses a second, different one.
  void set_threshold(Vertex v, Decimal threshold, const InputPosition& source);
  // For a table whose thresholds replace the network file's.
  void forget_thresholds(const InputPosition& table);
  // Those of the network file. They fill what a table of vertices has left empty in vertex_data().
  GoalColumns& goal_columns() { return goal_columns_; }
  VertexData& vertex_data() { return vertex_data_; }

  // Reports that a header's count is not the body's: as a note, or as an error where the format makes it binding.
  void count_mismatch(std::uint64_t header_line, std::uint64_t claimed, std::uint64_t found, std::string_view noun,
                      bool binding);

  Network finish(ReadReport& report) &&;

 private:
  struct Stretch {
    Direction direction;
    std::size_t first_link;
  };

  [[noreturn]] void refuse_size(std::uint64_t limit, std::string_view things) const;
  bool states(Direction direction) const;
  void settle_direction();
  DuplicateCounts merge_links();
  void settle_duplicates(ReadReport& report);
  void settle_thresholds();
  void require_chosen_column(std::string ReadOptions::*option, const std::string& attribute, bool found);
  void note_idle_options();

  const InputPosition& input_;
  const ReadOptions& options_;
  std::vector<std::string>& notes_;
  std::vector<std::string ReadOptions::*> used_;
  std::string format_;
  LabelIndex index_;
  Network network_;
  Direction direction_ = Direction::kUnstated;
  std::vector<Stretch> stretches_;
  std::vector<std::optional<Decimal>> thresholds_;
  std::string thresholds_source_ = input_.name();
  GoalColumns goal_columns_{options_};
  VertexData vertex_data_;
  Decimal missing_weight_{1};
  std::uint64_t records_ = 0;
  std::uint64_t loops_ = 0;
  std::uint64_t weighted_ = 0;
};

}  // namespace tsslab::formats
