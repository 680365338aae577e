#pragma once

#include <string>

#include "tsslab/graph/recipe.hpp"
#include "tsslab/graph/vertex_data.hpp"

// A recipe's parts as one word each. `option` names the option in messages, and each throws InputError.
namespace tsslab {

// "majority", "uniform:1:100", "type=uniform,min=1,max=100", "{type: uniform, min: 1, max: 100}" and their like.
WeightScheme read_weight_scheme(const std::string& text, const std::string& option);
ThresholdScheme read_threshold_scheme(const std::string& text, const std::string& option);
AmountScheme read_amount_scheme(const std::string& text, const std::string& option);

ZeroThreshold read_zero_threshold(const std::string& text, const std::string& option);

}  // namespace tsslab
