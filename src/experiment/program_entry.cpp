#include "tsslab/experiment/program_entry.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tsslab/algorithms/external/command_words.hpp"
#include "tsslab/experiment/program_files.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab {
namespace {

// As a Python function gets it: true, false, a whole number, a number with a point, or text.
Field typed_field(const std::string& name, const YamlNode& node) {
  Field field{name, node.text, true, node.swept};
  if (node.quoted) return field;
  if (formats::is_one_of(node.text, {"true", "True", "TRUE", "false", "False", "FALSE"})) {
    return {name, formats::lower(node.text), false, node.swept};
  }
  if (const std::optional<Decimal> number = parse_yaml_number(node.text)) {
    if (!std::isfinite(number->to_double())) return field;
    field = {name, number->text(), false, node.swept};
    if (formats::contains(node.text, ".") && field.value.find_first_of(".e") == std::string::npos) field.value += ".0";
  }
  return field;
}

class ProgramReader {
 public:
  ProgramReader(Section& section, bool python, const std::filesystem::path& folder)
      : section_(section), faults_(section.faults()), folder_(folder), program_{.python = python} {
    program_.folder = absolute(folder / ".").string();
  }

  Program read(Fields& fields) && {
    const ProgramKeys& keys = experiment_keys().program;
    read_parameters();
    program_.python ? read_function(keys) : read_command(keys);
    read_dependencies(keys);
    program_.deterministic = section_.text(keys.deterministic) == "true";
    if (const auto grace = section_.number(keys.grace)) program_.grace = grace->to_double();
    add_to_identity(fmt::format("{} {} {}", program_.input, program_.column, program_.grace));
    program_.identity = hash_text(identity_).hex();
    for (Field& field : parameters_) {
      const bool taken =
          find_field(fields, field.key) != nullptr || formats::is_one_of(field.key, {"budget", "prune", "start_from"});
      if (taken) field.key.insert(0, "parameters.");
      fields.push_back(field);
    }
    return std::move(program_);
  }

 private:
  // Stored ids rest on what is added, and on its order.
  void add_to_identity(std::string_view text) { identity_ += fmt::format("{}:{}", text.size(), text); }

  void add_file(const std::filesystem::path& path) {
    add_to_identity(program_.files.emplace_back(tracked_file(path)).content.hex());
  }

  void read_parameters() {
    const YamlRef node = section_.take("parameters");
    if (!node) return;
    if (node->kind != YamlNode::Kind::kMapping) {
      faults_.add(node->where, "'parameters' must be a mapping", "write it like {alpha: [0.1, 0.2]}");
    }
    for (const auto& [key, value] : node->members) {
      const std::string& name = key->text;
      if (!is_identifier(name)) {
        faults_.add(key->where, fmt::format("a parameter cannot be called '{}'", name), "use letters, digits and _");
      } else if (!program_.python && std::ranges::count(fixed_placeholders(), name) > 0) {
        faults_.add(key->where, fmt::format("{{{}}} is filled in by tsslab", name), "give the parameter another name");
      } else if (value->kind != YamlNode::Kind::kScalar || value->text.find('\0') != std::string::npos) {
        faults_.add(value->where, fmt::format("'{}' needs a value", name),
                    "give a number, true, false or text, or a list to sweep");
      } else {
        parameters_.push_back(typed_field(name, *value));
        program_.parameter_names.push_back(name);
        program_.parameter_values.push_back(value->text);
      }
    }
  }

  void read_function(const ProgramKeys& keys) {
    section_.require(keys.file);
    const std::optional<std::string> file = section_.text(keys.file), function = section_.text(keys.function);
    if (!file || !function) return;
    Fields sorted = parameters_;
    std::ranges::sort(sorted, {}, &Field::key);
    std::filesystem::path script;
    if (!faults_.attempt(section_.where("file"), [&] { add_file(script = existing_file(*file, folder_)); })) return;
    faults_.attempt(section_.where("function"), [&] { require_function(script, *function); });
    faults_.attempt(section_.where("type"), [&] { program_.path = find_python_launcher().string(); });
    program_.arguments = {"--file=" + script.string(), "--function=" + *function,
                          "--parameters=" + nested_json(sorted)};
    add_to_identity(program_.arguments[1]);
    add_to_identity(program_.arguments[2]);
  }

  void read_command(const ProgramKeys& keys) {
    section_.require(keys.command);
    const std::optional<std::string> command = section_.text(keys.command);
    program_.input = section_.text(keys.input).value_or(program_.input);
    program_.column = section_.text(keys.output) == "column";
    if (command) faults_.attempt(section_.where("command"), [&] { read_words(split_command(*command)); });
  }

  void read_words(const std::vector<std::string>& words) {
    if (words.empty() || words.front().empty()) throw InputError({}, "the command is empty", "begin it with a program");
    std::vector<std::string> known = fixed_placeholders(), unused = program_.parameter_names;
    known.insert(known.end(), unused.begin(), unused.end());
    for (const std::string& word : words) {
      std::string fixed;  // the placeholders that are left, which tells them from text that looks the same
      const std::string filled = fill_placeholders(word, [&](const std::string& name) {
        if (std::ranges::count(known, name) == 0) {
          throw InputError({}, fmt::format("the placeholder {{{}}} is no parameter", name), suggest_name(name, known));
        }
        std::erase(unused, name);
        const auto parameter = std::ranges::find(program_.parameter_names, name);
        if (parameter != program_.parameter_names.end()) {
          return program_.parameter_values[parameter - program_.parameter_names.begin()];
        }
        fixed += name;
        return '{' + name + '}';
      });
      if (&word == &words.front()) {
        program_.path = find_program(filled, folder_).string();
        add_file(program_.path);
      } else {
        add_argument(word, filled, fixed);
      }
    }
    if (unused.empty()) return;
    throw InputError({}, fmt::format("the command does not use the parameter '{}'", unused.front()),
                     fmt::format("add {{{}}} to it", unused.front()));
  }

  void add_argument(const std::string& word, const std::string& filled, const std::string& placeholders) {
    const auto is_option = [](const std::string& argument) { return argument.starts_with('-'); };
    // Where an interpreter takes its script, a missing one is a fault.
    const bool must_be_script = std::ranges::all_of(program_.arguments, is_option) && !is_option(word) &&
                                word == filled && placeholders.empty() && !formats::contains(word, " ") &&
                                has_script_name(word);
    program_.arguments.push_back(word);
    if (must_be_script) {
      add_file(program_.arguments.back() = existing_file(word, folder_).string());
    } else if (is_script(folder_ / filled)) {
      add_file(absolute(folder_ / filled));
    } else {
      add_to_identity(filled);
      add_to_identity(placeholders);
    }
  }

  void read_dependencies(const ProgramKeys& keys) {
    const YamlRef node = section_.take(keys.depends.name);
    if (!node) return;
    for (const YamlRef& item : node->kind == YamlNode::Kind::kList ? node->items : std::vector{node}) {
      if (const std::optional<std::string> written = canonical_value(*item, keys.depends, faults_)) {
        faults_.attempt(item->where, [&] { add_file(existing_file(*written, folder_)); });
      }
    }
  }

  Section& section_;
  Faults& faults_;
  std::filesystem::path folder_;
  Program program_;
  Fields parameters_;
  std::string identity_;
};

}  // namespace

Program read_program(Section& section, bool python, const std::filesystem::path& folder, Fields& fields) {
  return ProgramReader(section, python, folder).read(fields);
}

std::vector<std::string> check_program_entry(const Program& program, const std::string& name, const Budget& asked,
                                             Section& section) {
  if (program.python) return {};
  std::vector<std::string> notes;
  const Budget applied = program.applied_limits(asked);
  const auto lacks = [&](const std::string& placeholder, const std::string& remedy) {
    if (!program.has_placeholder(placeholder)) return;
    section.faults().add(section.where("command"), fmt::format("{{{}}} would have no value", placeholder), remedy);
  };
  if (!section.has("start_from")) lacks("start", "give 'start_from'");
  Budget::fields(applied, [&](const std::string& key, const auto& limit) {
    if (!limit && key != "target") lacks(key, fmt::format("give '{}' in the budget", key));
  });
  Budget::fields(asked, [&](const std::string& key, const auto& limit) {
    if (!limit || key == "seconds" || key == "target") return;
    const std::string outcome =
        program.has_placeholder(key)
            ? fmt::format("it is trusted to keep to {{{}}}", key)
            : fmt::format("that limit does not apply, and its budget is {{{}}}", applied.text());
    notes.push_back(fmt::format("{} is an outside program, whose {} cannot be counted: {}", name, key, outcome));
  });
  if (!applied.seconds) notes.push_back(name + " has no limit in seconds, so nothing ends it if it hangs");
  if (program.input != "dltm") {
    notes.push_back(fmt::format("{} gets the format {}, which holds no thresholds; its sets are judged with them", name,
                                program.input));
  }
  for (const std::string& word : program.arguments) {
    if (!formats::is_one_of(word, {"|", "<", ">", ">>", "2>", "2>&1", "&&", ";", "&"})) continue;
    notes.push_back(fmt::format("no shell sees the command of {}, so '{}' is a plain argument", name, word));
  }
  return notes;
}

}  // namespace tsslab
