// The distances between sites, and between vertices in a matrix.
#pragma once

#include "core/src/questions/site.hpp"

namespace keyportal {

/// The rows of a matrix, which lie `stride` cells apart. Either kind of cell may be null.
struct MatrixRows {
  double* distances;
  std::size_t stride;
  /// For an oracle that keeps them.
  double* metres = nullptr;
};

/// Fills a row for each source.
void site_matrix(const Oracle& oracle, std::span<const Site> sources, std::span<const Site> targets,
                 const MatrixRows& out);

/// The same for vertices. Throws UnknownVertexError.
void vertex_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, double* out, std::size_t stride);

/// Whether it is known that swapping two vertices changes no bit of their answer.
bool has_symmetric_answers(const Oracle& oracle);

}  // namespace keyportal
