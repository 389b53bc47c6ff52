// Writes the twigs of the default method as an index::TwigsHeader and its arrays.
#pragma once

#include <span>

#include "stages/customise/twig_distances.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

/// `storage` gives the code of the entries.
index::TwigsHeader plan_twigs(const Twigs& twigs, const TwigDistances& distances,
                              const Scale& storage, bool with_exits, Placer& placer);

void write_twigs(const Twigs& twigs, const TwigDistances& distances, const Scale& storage,
                 const index::TwigsHeader& header, std::span<std::byte> section,
                 Executor& executor);

}  // namespace keyportal::stages
