#pragma once

#include "tsslab/algorithms/external/program.hpp"

// Finds the files of a user's own algorithm. Each function throws InputError, without a location.
namespace tsslab {

// A readable file, as written in an experiment file that lies in `folder`.
std::filesystem::path existing_file(const std::string& written, const std::filesystem::path& folder);

// An executable file. A bare name is looked for in `folder`, and then on PATH.
std::filesystem::path find_program(const std::string& written, const std::filesystem::path& folder);

// tsslab-python, beside this program or on PATH.
std::filesystem::path find_python_launcher();

// Whether an argument names code, as in `python3 rival.py`, and not a file that the program may write.
bool is_script(const std::filesystem::path& path);
// The same by its extension alone.
bool has_script_name(const std::filesystem::path& path);

// A sweep reads a file once.
ProgramFile tracked_file(const std::filesystem::path& path);

// Without running the script, this can tell only if the name is nowhere in it.
void require_function(const std::filesystem::path& script, const std::string& function);

}  // namespace tsslab
