// Finds the network among the members of an archive.
#include "tsslab/formats/archive.hpp"

#include <fmt/format.h>

#include <istream>

#include "tsslab/formats/formats.hpp"
#include "tsslab/formats/text/unpacker.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

std::string base_name(const std::string& path) { return path.substr(path.find_last_of("/\\") + 1); }

// The files that repositories put beside a network. KONECT's names start with their kind, and the others' end with it.
bool is_side_file(const std::string& path, bool network_wanted) {
  const std::string name = lower(base_name(path));
  const std::string extension = extension_of(name);
  if (name.starts_with('.') || contains(path, "__MACOSX/")) return true;
  if (name.starts_with("out.") || (is_network_extension(extension) && extension != ".mtx")) return false;
  if (is_one_of(name.substr(0, name.find_first_of("._- ")), {"readme", "license", "licence", "citing", "citation"}) ||
      name.starts_with("meta.") || name.starts_with("ent.") || name.starts_with("rel.") ||
      is_one_of(extension, {".html", ".htm", ".md", ".pdf", ".png", ".jpg", ".svg", ".bib", ".py", ".r", ".m", ".sh",
                            ".npy", ".mat", ".doc", ".docx"})) {
    return true;
  }
  const auto ends_with_kind = [](const std::string& part) {
    return is_one_of(part.substr(part.find_last_of("._- ") + 1),
                     {"nodes", "nodelist", "nodename", "vertices", "labels", "names", "coord", "features", "feat",
                      "featnames", "egofeat", "circles", "target", "attrs", "attributes", "idx", "cmty", "thresholds"});
  };
  return network_wanted && (ends_with_kind(name) || ends_with_kind(name.substr(0, name.rfind(extension))));
}

bool is_called(const std::string& path, const std::string& member) {
  return path == member || path.ends_with("/" + member);
}

std::string member_hint(const std::string& path) {
  const bool plain = path.find_first_of(" \t\"'$&;()<>|*?#") == std::string::npos;
  return option_hint("member", plain ? path : "'" + path + "'");
}

class MemberSearch {
 public:
  MemberSearch(const WantedMember& wanted, std::vector<std::string>& notes,
               const std::function<void(ByteSource&)>& read)
      : wanted_(wanted), notes_(notes), read_(read) {}

  // `file` is the outermost source, whose size limits what may be unpacked.
  void open(ByteSource& bytes, const ByteSource& file, int depth, bool member_found) {
    const std::string_view packing = packing_of(bytes.peek());
    if (packing.empty()) {
      if (!member_found) note_no_archive();
      read_(bytes);
      return;
    }
    if (depth == kMaxArchiveNesting) {
      throw InputError({bytes.name()}, fmt::format("archives are nested deeper than the limit of {}", depth),
                       "unpack the outer ones");
    }
    Unpacker unpacker(bytes, file, packing);
    Search search{bytes.name(), member_found ? "" : wanted_.member};
    while (const std::optional<std::string> path = unpacker.next_member()) {
      if (path->empty()) {
        open_member(unpacker, bytes.name(), file, depth, member_found);
        return;
      }
      consider(*path, search, unpacker, file, depth);
    }
    settle(search);
  }

 private:
  struct Search {
    std::string archive;
    std::string member;
    std::vector<std::string> paths;
    std::vector<std::string> candidates;
    Choice choice{"the archive holds several networks, so the one meant"};
    std::vector<std::exception_ptr> faults;  // of each candidate; null if it was read
    std::size_t networks = 0;
  };

  void note_no_archive() {
    if (wanted_.member.empty()) return;
    notes_.push_back(fmt::format("warning: {} has no effect, as the file is no archive", member_hint(wanted_.member)));
  }

  void open_member(Unpacker& unpacker, const std::string& name, const ByteSource& file, int depth, bool member_found) {
    std::istream in(&unpacker);
    in.exceptions(std::ios::badbit);
    ByteSource bytes(in, name);
    open(bytes, file, depth + 1, member_found);
  }

  void consider(const std::string& path, Search& search, Unpacker& unpacker, const ByteSource& file, int depth) {
    if (path == "[Content_Types].xml" || path == "mimetype") {
      throw InputError({search.archive}, "the file is a workbook or another office document", "save the sheet as CSV");
    }
    search.paths.push_back(path);
    if (search.member.empty() ? is_side_file(path, wanted_.network) : !is_called(path, search.member)) return;
    Fit fit = Fit::kFair;
    std::exception_ptr fault;
    // After two networks the rest need only be named.
    if (search.networks < 2) {
      try {
        open_member(unpacker, search.archive + "/" + path, file, depth, true);
      } catch (const InputError& error) {
        if (!unpacker.skip_member(kFreeUnpackedBytes)) throw;
        fault = std::current_exception();
        // A text that cannot be read may be a description, unless its name says otherwise.
        const bool named = is_network_extension(extension_of(path)) || base_name(path).starts_with("out.");
        if (!named && dynamic_cast<const Ambiguity*>(&error) == nullptr && wanted_.network && search.member.empty())
          fit = Fit::kPoor;
      }
    }
    search.networks += fit == Fit::kFair ? 1 : 0;
    search.candidates.push_back(path);
    search.choice.readings.push_back({fit, "'" + path + "'", member_hint(path)});
    search.faults.push_back(fault);
  }

  void settle(Search& search) {
    if (search.candidates.empty()) {
      const std::string sought = search.member.empty() ? "no network" : "no member " + shown(search.member);
      if (search.paths.empty()) throw InputError({search.archive}, "the archive holds no file", "download it again");
      throw InputError({search.archive}, fmt::format("the archive holds {}, only {}", sought, shown_list(search.paths)),
                       "name one with " + option_hint("member", "NAME"));
    }
    if (!wanted_.network && search.candidates.size() > 1) {
      throw InputError({search.archive}, "the archive holds several tables: " + shown_list(search.candidates),
                       "unpack it, and name one of them");
    }
    // Those that could not be read are named below, without advice that would fail.
    const std::size_t taken = search.choice.best();
    for (Reading& reading : search.choice.readings) reading.fit = reading.fit == Fit::kPoor ? Fit::kNone : reading.fit;
    search.choice.settle(search.archive, notes_);
    if (search.faults[taken]) std::rethrow_exception(search.faults[taken]);
    std::erase(search.paths, search.candidates[taken]);
    const std::string others = search.paths.empty() ? "" : ", and not " + shown_list(search.paths);
    notes_.push_back(fmt::format("of the archive, {} is read{}", shown(search.candidates[taken]), others));
  }

  const WantedMember& wanted_;
  std::vector<std::string>& notes_;
  const std::function<void(ByteSource&)>& read_;
};

}  // namespace

void read_unpacked(std::istream& in, const std::string& name, const WantedMember& wanted,
                   std::vector<std::string>& notes, const std::function<void(ByteSource&)>& read) {
  ByteSource bytes(in, name);
  MemberSearch(wanted, notes, read).open(bytes, bytes, 0, false);
}

}  // namespace tsslab::formats
