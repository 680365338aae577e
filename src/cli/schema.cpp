#include "tsslab/experiment/schema.hpp"

#include <fmt/format.h>

#include <memory>

#include "tsslab/cli/command.hpp"

namespace tsslab {
namespace {

class SchemaCommand : public Command {
 public:
  std::string name() const override { return "schema"; }
  std::string summary() const override { return "Print the experiment file's JSON Schema, for editors"; }
  void declare(Arguments&) override {}

  ExitStatus run() override {
    fmt::print("{}", experiment_schema());
    return ExitStatus::kDone;
  }
};

}  // namespace

std::unique_ptr<Command> schema_command() { return std::make_unique<SchemaCommand>(); }

}  // namespace tsslab
