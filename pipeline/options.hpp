// What the options of a call come to.
#pragma once

#include <keyportal/build.hpp>

#include "core/src/file/source_section.hpp"

namespace keyportal::pipeline {

/// Starting a thread takes about a tenth as long as building on this many vertices and edges.
inline constexpr std::uint64_t items_a_thread = 1024;

inline std::uint64_t threads_for(const Graph& graph) {
  return (graph.vertex_count() + graph.edges().size()) / items_a_thread;
}

inline bool is_default(const Recipe& recipe) {
  return recipe.method == Method::gu_xu && !recipe.eta;
}

/// These two throw UsageError.
Recipe checked_recipe(const BuildOptions& options);
Recipe recipe_of_rebuild(const Oracle& oracle, const BuildOptions& options);

}  // namespace keyportal::pipeline
