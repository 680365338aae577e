#pragma once

#include "tsslab/experiment/section.hpp"
#include "tsslab/graph/generators.hpp"
#include "tsslab/graph/recipe.hpp"
#include "tsslab/graph/vertex_data.hpp"

// The values that have a `type`. Each reader returns nothing if it has filed a fault.
namespace tsslab {

std::optional<Generator> read_generator(const YamlRef& node, Faults& faults, Fields& fields);
std::optional<WeightScheme> read_weights(const YamlRef& node, Faults& faults, Fields& fields);
std::optional<ThresholdScheme> read_thresholds(const YamlRef& node, Faults& faults, Fields& fields);
// `key` is costs or values.
std::optional<AmountScheme> read_amounts(const YamlRef& node, const std::string& key, Faults& faults, Fields& fields);

}  // namespace tsslab
