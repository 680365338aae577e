// Tells a file's format by its content first, and by its extension where the content leaves a doubt.
#include <fmt/format.h>

#include <set>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// The first words of the first lines that are neither blank nor comments.
using Opening = std::vector<std::vector<std::string_view>>;
constexpr std::size_t kOpeningLines = 200;

std::string extension_of(const std::string& name) {
  const std::filesystem::path path = lower(name);
  return (path.extension() == ".gz" ? path.stem() : path).extension().string();
}

std::string lowered_start(const LineReader& lines) { return lower(trim(lines.head()).substr(0, 4096)); }

// Formats that would otherwise pass for edge lists.
void refuse_other_formats(const LineReader& lines, std::string_view start, const Opening& opening,
                          const std::string& extension) {
  const std::string first = lower(opening[0][0]);
  const bool dimacs = std::ranges::any_of(opening, [](const auto& words) {
    return words.size() == 4 && words[0] == "p" && is_one_of(words[1], {"edge", "col", "sp", "cnf", "tw", "ds", "max"});
  });
  const bool braced = std::ranges::any_of(opening[0], [](auto word) { return word.ends_with('{'); }) ||
                      (opening.size() > 1 && opening[1][0] == "{");
  std::string_view name;
  if (start.starts_with('<') && contains(start, "<gexf")) name = "GEXF";
  if (is_one_of(first, {"{", "[", "[{"}) || first.starts_with("{\"") || first.starts_with("[{\"") ||
      first.starts_with("[["))
    name = "JSON";
  if (braced && (first.starts_with("digraph") || first.starts_with("graph") || first == "strict")) name = "Graphviz";
  if (first == "dl" && contains(start, "data:")) name = "UCINET DL";
  if (first.starts_with("nodedef>")) name = "GDF";
  if (first == "leda.graph") name = "LEDA";
  if (dimacs) name = "DIMACS";
  if (is_one_of(extension, {".adjlist", ".adj", ".sif", ".tgf", ".lgl", ".yaml", ".yml"})) name = extension;
  if (name.empty()) return;
  lines.fail_at(0, fmt::format("the file is in the {} format, which is not read as a network", name),
                "export it as GraphML or an edge list, or name its true format with " + option_hint("format", "NAME"));
}

bool is_whole_numbers(const std::vector<std::string_view>& words) { return std::ranges::all_of(words, is_digits); }

bool opens_like_gml(const Opening& opening) {
  for (std::size_t i = 0; i < std::min<std::size_t>(opening.size(), 10); ++i) {
    const auto& words = opening[i];
    for (std::size_t w = 0; w < words.size(); ++w) {
      const std::string word = lower(words[w]);
      const std::string_view next = w + 1 < words.size()     ? words[w + 1]
                                    : i + 1 < opening.size() ? opening[i + 1][0]
                                                             : "";
      if (word.starts_with("graph[") || (word == "graph" && next.starts_with('['))) return true;
    }
  }
  return false;
}

// An edge list may have a vertex called "a", so one kind of line alone proves little.
bool opens_like_dltm(const Opening& opening) {
  std::size_t vertices = 0;
  std::size_t arcs = 0;
  for (const auto& words : opening) {
    vertices += is_one_of(words[0], {"a", "A"}) && words.size() >= 3 ? 1 : 0;
    arcs += is_one_of(words[0], {"i", "I"}) && words.size() >= 4 ? 1 : 0;
  }
  const bool same_width =
      std::ranges::all_of(opening, [&](const auto& words) { return words.size() == opening[0].size(); });
  return vertices + arcs == opening.size() &&
         ((vertices != 0 && arcs != 0 && !same_width) || opening.size() == kOpeningLines);
}

// A size line "N N ENTRIES" above pairs.
bool opens_like_bare_matrix(const Opening& opening) {
  const auto& sizes = opening[0];
  return sizes.size() == 3 && is_whole_numbers(sizes) && sizes[0] == sizes[1] && opening.size() > 1 &&
         std::all_of(opening.begin() + 1, opening.end(), [](const auto& words) { return words.size() == 2; });
}

bool opens_like_metis(const Opening& opening, bool by_extension) {
  const auto& header = opening[0];
  if (header.size() < 2 || header.size() > 4 || !is_whole_numbers(header)) return false;
  if (parse_count(header[0]) < opening.size() - 1 && !by_extension) return false;
  std::set<std::size_t> widths;
  for (std::size_t i = 1; i < opening.size(); ++i) widths.insert(opening[i].size());
  if (!by_extension) return widths.size() > 2 && std::ranges::all_of(opening, is_whole_numbers);
  // Edge lists are called .graph too.
  return widths.size() != 1 || *widths.begin() != header.size() || parse_count(header[0]) >= opening.size() - 1;
}

}  // namespace

void refuse_stand_ins(const LineReader& lines) {
  const std::string start = lowered_start(lines);
  const bool page = start.starts_with('<') && !contains(start, "<graphml") &&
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

std::string detect_format(LineReader& lines, bool table_expected) {
  const std::string start = lowered_start(lines);
  Opening opening;
  lines.start_preview();
  for (std::string_view line; opening.size() < kOpeningLines && next_content(lines, line);)
    opening.push_back(first_words(line, 64));
  const std::string extension = extension_of(lines.name());
  if (name_key(start.substr(0, 32)).starts_with("matrixmarket") && start.starts_with('%')) return "mtx";
  if (start.starts_with("# tsslab instance")) return "dltm";
  if (opening.empty()) return "edgelist";
  refuse_other_formats(lines, start, opening, extension);

  const std::string first = lower(opening[0][0]);
  if (start.starts_with("<?xml") || start.starts_with("<!") || (start.starts_with('<') && contains(start, "graphml")))
    return "graphml";
  if (first.starts_with("*vertices") || first == "*network") return "pajek";
  if (opens_like_gml(opening) || extension == ".gml") return "gml";
  if (extension == ".graphml") return "graphml";
  if (table_expected && !is_one_of(extension, {".dltm", ".mtx", ".graph", ".metis"})) return "edgelist";
  if (extension == ".dltm" || opens_like_dltm(opening)) return "dltm";
  if ((extension == ".mtx" && opening[0].size() != 2) || opens_like_bare_matrix(opening)) return "mtx";
  if (opens_like_metis(opening, is_one_of(extension, {".graph", ".metis", ".chaco"}))) return "metis";
  const bool pajek = std::ranges::any_of(opening, [](const auto& words) { return lower(words[0]) == "*vertices"; });
  return pajek ? "pajek" : "edgelist";
}

}  // namespace tsslab::formats
