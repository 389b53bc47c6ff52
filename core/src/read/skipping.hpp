// What a reader does with a row that names nothing in the graph.
#pragma once

#include "core/src/read/text/input.hpp"

namespace keyportal::read {

template <class Fault>
void refuse_or_skip(const Fault& fault, std::string_view written, const ReadOptions& options) {
  if (!options.skip_bad) throw fault;
  options.skip_bad(fault, written);
}

/// `no_vertex` for an id that is skipped.
inline Vertex known_vertex(const VertexIds& ids, std::string_view id, const Input& input,
                           std::uint64_t line, const ReadOptions& options) {
  if (const std::optional<Vertex> vertex = ids.find(id)) return *vertex;
  refuse_or_skip(input.unknown_vertex(line, id, ids), id, options);
  return no_vertex;
}

}  // namespace keyportal::read
