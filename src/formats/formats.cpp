// The list of formats, and the choice among them.
#include "tsslab/formats/formats.hpp"

#include <fmt/format.h>

#include <set>

#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// What a format is made of, which decides the options that it can follow.
enum class Parts : std::uint8_t { kOwnSyntax, kCells, kColumns };

struct Format {
  std::string_view names;  // the first is reported
  std::string_view what;
  std::string_view extensions;
  Fit (*fit)(const Opening&);
  Reader read;  // null if it is known only so that it does not pass for another
  Parts parts = Parts::kOwnSyntax;
};

Fit fit_nothing(const Opening&) { return Fit::kNone; }
Fit fit_gdf(const Opening& opening) { return opening.start().starts_with("nodedef>") ? Fit::kDeclared : Fit::kNone; }
Fit fit_leda(const Opening& opening) { return opening.first_word() == "leda.graph" ? Fit::kDeclared : Fit::kNone; }

Fit fit_vna(const Opening& opening) { return opening.start().starts_with("*node data") ? Fit::kDeclared : Fit::kNone; }

// Lines "ID LABEL", a line "#", and then the links between those ids.
Fit fit_tgf(const Opening& opening) {
  std::set<std::string_view> ids;
  bool below = false;
  std::size_t links = 0;
  for (const std::string_view line : split_at(opening.text(), '\n', 10 * kSampleRows)) {
    const Words words = first_words(line, 2);
    if (words.size() == 1 && words[0] == "#") below = true;
    if (words.size() < 2) continue;
    if (below ? !ids.contains(words[0]) || !ids.contains(words[1]) : !is_digits(words[0]) || is_digits(words[1]))
      return Fit::kNone;
    if (!below) ids.insert(words[0]);
    links += below ? 1 : 0;
  }
  return links != 0 ? Fit::kGood : Fit::kNone;
}

// "# VERTEX", and then a line "NEIGHBOUR [WEIGHT]" for each of its links.
Fit fit_lgl(const Opening& opening) {
  if (!opening.start().starts_with("# ")) return Fit::kNone;
  std::set<std::string_view> heads;
  std::string_view head;
  bool shared = false;
  for (const std::string_view line : split_at(opening.text(), '\n', kSampleRows)) {
    const Words words = first_words(line, 3);
    if (words.empty()) continue;
    if (words.size() > 2 || (words[0] == "#" ? words.size() != 2 : words[0] == head)) return Fit::kNone;
    if (words[0] == "#") heads.insert(head = words[1]);
  }
  for (const Words& words : opening.words()) shared |= heads.contains(words[0]);
  return shared && heads.size() > 1 ? Fit::kGood : Fit::kNone;
}

// Where two are declared the earlier counts, as DOT may hold GML's "graph [".
constexpr Format kFormats[] = {
    {"mtx matrix-market", "Matrix Market", "", fit_matrix_market, read_matrix_market},
    {"dltm", "an instance in .dltm", ".dltm", fit_dltm, read_dltm},
    {"gexf", "GEXF", ".gexf", fit_gexf, read_gexf},
    {"graphml", "GraphML", ".graphml", fit_graphml, read_graphml},
    {"json node-link", "JSON", "", fit_json, read_json},
    {"dot graphviz", "Graphviz's DOT", "", fit_dot, read_dot},
    {"gml", "GML", ".gml", fit_gml, read_gml},
    {"pajek", "Pajek", "", fit_pajek, read_pajek},
    {"dl ucinet", "UCINET DL", "", fit_ucinet, read_ucinet},
    {"dimacs", "DIMACS", "", fit_dimacs, read_dimacs},
    {"", "GDF", "", fit_gdf, nullptr},
    {"", "LEDA", "", fit_leda, nullptr},
    {"", "LGL", ".lgl", fit_lgl, nullptr},
    {"", "TGF", ".tgf", fit_tgf, nullptr},
    {"", "VNA", "", fit_vna, nullptr},
    {"", "YAML", ".yaml .yml", fit_nothing, nullptr},
    {"", "graph6 or sparse6", ".g6 .s6 .graph6 .sparse6", fit_nothing, nullptr},
    {"multiline-adjlist", "a multiline adjacency list", "", fit_multiline_list, read_multiline_list, Parts::kCells},
    {"edgelist snap konect edges networkx csv tsv", "a list of links", "", fit_edge_table, read_edge_table,
     Parts::kColumns},
    {"metis", "METIS", "", fit_metis, read_metis},
    {"pace", "PACE", "", fit_nothing, read_pace},
    {"adjlist", "an adjacency list", "", fit_adjacency_list, read_adjacency_list, Parts::kCells},
    {"sif", "Cytoscape's SIF", ".sif", fit_sif, read_sif, Parts::kCells},
    {"matrix", "an adjacency matrix", "", fit_adjacency_matrix, read_adjacency_matrix, Parts::kCells},
    {"two-mode", "a two-mode matrix", "", fit_two_mode_matrix, read_two_mode_matrix, Parts::kCells},
    {"edge-index", "an edge index, with the ends of the links in two rows", "", fit_edge_index, read_edge_index,
     Parts::kCells},
};

bool lists(std::string_view list, std::string_view word) {
  const Words words = first_words(list, SIZE_MAX);
  return std::ranges::find(words, word) != words.end();
}

std::string_view name_of(const Format& format) { return format.names.substr(0, format.names.find(' ')); }

// An option for a table's columns rules out the formats without columns, unless the file is marked as one of them.
bool follows_options(const Format& format, const ReadOptions& options) {
  const bool ends = !options.source_column.empty() || !options.target_column.empty();
  const bool weights = !options.missing_weight.empty() || !is_one_of(options.weight_column, {"", "none"});
  const bool cells = !(options.delimiter + options.comment + options.header + options.skip_lines).empty();
  return format.parts == Parts::kColumns || (!ends && !(format.parts == Parts::kCells ? weights : cells));
}

// One reading for each format.
Choice judge_formats(const Opening& opening, const ReadOptions& options) {
  Choice choice{"the file"};
  const std::string extension = extension_of(opening.name());
  bool declared = false;
  for (const Format& format : kFormats) {
    const bool asked =
        !declared && (!opening.words().empty() || format.read == read_edge_table || format.read == read_matrix_market);
    Fit fit = asked ? format.fit(opening) : Fit::kNone;
    declared |= fit == Fit::kDeclared;
    const bool marked = fit == Fit::kDeclared || (format.parts == Parts::kOwnSyntax && is_network_extension(extension));
    if (!marked && !follows_options(format, options)) fit = Fit::kNone;
    choice.readings.push_back({fit, std::string(format.what), option_hint("format", name_of(format))});
  }
  for (std::size_t f = 0; f < std::size(kFormats) && !declared; ++f) {
    if (lists(kFormats[f].extensions, extension)) choice.readings[f].fit = Fit::kDeclared;
  }
  return choice;
}

// The best reading may have been the wrong one, so its fault names the others. A short file tries them first.
[[noreturn]] void refuse_with_rivals(const InputError& fault, const Choice& choice, const Opening& opening) {
  std::string message = fault.what();
  for (std::size_t f = 0; f < choice.readings.size(); ++f) {
    const Reading& rival = choice.readings[f];
    if (f == choice.best() || rival.fit == Fit::kNone || kFormats[f].read == nullptr) continue;
    if (opening.whole() ? !opening.is_read_by(kFormats[f].read) : kFormats[f].read == read_edge_table) continue;
    message += fmt::format(". If the file is {}, give {}", rival.what, rival.advice);
  }
  throw InputError(message);
}

void read_best_format(LineReader& lines, NetworkBuilder& builder) {
  const Opening opening(lines, builder.options());
  const Choice choice = judge_formats(opening, builder.options());
  const Format& format = kFormats[choice.best()];
  if (format.read == nullptr) {
    lines.fail_at(
        0, fmt::format("the file is in the {} format, which is not read as a network", format.what),
        "export it as GraphML or an edge list, or name its true format with " + option_hint("format", "NAME"));
  }
  builder.settle(choice);
  builder.set_format(name_of(format));
  const bool declared = choice.readings[choice.best()].fit == Fit::kDeclared;
  if (format.parts == Parts::kCells && !declared) builder.note(fmt::format("the file is read as {}", format.what));
  try {
    lines.start_reading();
    format.read(lines, builder);
  } catch (const Ambiguity&) {
    throw;
  } catch (const InputError& fault) {
    if (declared) throw;
    refuse_with_rivals(fault, choice, opening);
  }
}

void read_named_format(LineReader& lines, NetworkBuilder& builder, const std::string& name) {
  const Format& format = *std::ranges::find_if(kFormats, [&](const Format& f) { return lists(f.names, name); });
  const Opening opening(lines, builder.options());
  // A table's reader accepts much that is none.
  for (const Format& other : kFormats) {
    if (format.read != read_edge_table || opening.words().empty() || other.parts != Parts::kOwnSyntax) break;
    if (other.read == nullptr || other.fit(opening) != Fit::kDeclared) continue;
    builder.note(
        fmt::format("warning: the file is read as {}, as asked, but says that it is {}", format.what, other.what));
    break;
  }
  builder.set_format(name);
  lines.start_reading();
  format.read(lines, builder);
}

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) {
    for (const std::string_view name : first_words(format.names, SIZE_MAX)) names.emplace_back(name);
  }
  std::ranges::sort(names);
  return names;
}

bool is_network_extension(std::string_view extension) {
  return lists(
      ".adj .adjlist .chaco .clq .col .cyjs .dimacs .dl .dltm .dot .edgelist .edges .gexf .gml .gr .graph .graphml .gv "
      ".konect .metis .mtx .ncol .net .pace .paj .sif .stp",
      extension);
}

void refuse_stand_ins(const LineReader& lines) {
  const std::string start = lower(trim(lines.head()).substr(0, 4096));
  const bool page = start.starts_with('<') && !contains(start, "<graphml") && !contains(start, "<gexf") &&
                    (contains(start, "<!doctype html") || contains(start, "<html") || contains(start, "<body") ||
                     contains(start, "<head"));
  if (page)
    lines.fail_at(0, "the file is an HTML page, not a network",
                  "download the raw file instead of the page that shows it");
  if (start.starts_with("version https://git-lfs")) {
    lines.fail_at(0, "the file is a Git LFS pointer, not the data", "fetch the data with 'git lfs pull'");
  }
  if (start.starts_with("/annex/objects/")) {
    lines.fail_at(0, "the file is a git-annex pointer, not the data", "fetch the data with 'git annex get'");
  }
  const std::string key = name_key(start);
  if (is_one_of(key, {"404notfound", "notfound", "403forbidden", "400invalidrequest", "429toomanyrequests"})) {
    lines.fail_at(0, "the file is a web server's error message, not a network",
                  "check the address, and download it again");
  }
}

void read_any_format(LineReader& lines, NetworkBuilder& builder) {
  const std::string& name = builder.use(&ReadOptions::format);
  if (name.empty()) {
    read_best_format(lines, builder);
  } else {
    read_named_format(lines, builder, name);
  }
}

}  // namespace tsslab::formats
