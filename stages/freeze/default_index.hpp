// The last steps of the default method, once its rows are in their places.
#pragma once

#include <vector>

#include "stages/classes/key_lines.hpp"
#include "stages/fill/index_image.hpp"
#include "stages/plan/plan.hpp"

namespace keyportal::stages {

/// For each scale, from the rows in the image. Empty where the plan has no key lines.
std::vector<KeyLines> default_key_lines(const Shape& shape, const Plan& plan,
                                        const IndexImage& image, Executor& executor);

/// Appends the key lines.
IndexImage freeze_default(const Shape& shape, const Plan& plan, IndexImage image,
                          const std::vector<KeyLines>& key_lines, Executor& executor);

}  // namespace keyportal::stages
