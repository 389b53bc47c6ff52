#include "core/src/file/source_section.hpp"

#include <cmath>
#include <string>

#include "core/src/file/byte_stream.hpp"
#include "core/src/file/number_column.hpp"

namespace keyportal::file {
namespace {

void write_recipe(ByteWriter& out, const Recipe& recipe) {
  out.fixed(recipe.method);
  out.fixed(recipe.epsilon);
  out.fixed<std::uint32_t>(recipe.eta.value_or(0));
}

Recipe read_recipe(ByteReader& in) {
  Recipe recipe;
  recipe.method = in.fixed<Method>();
  recipe.epsilon = in.fixed<double>();
  if (const auto eta = in.fixed<std::uint32_t>(); eta != 0) recipe.eta = eta;
  ByteReader::require(recipe.method <= Method::additive && std::isfinite(recipe.epsilon) &&
                      recipe.epsilon >= 0);
  return recipe;
}

void write_edges(ByteWriter& out, const Graph& graph) {
  const std::span<const Edge> edges = graph.edges();
  std::size_t next = 0;
  for (std::uint32_t u = 0; u < graph.vertex_count(); ++u) {
    std::size_t end = next;
    while (end < edges.size() && edges[end].u == u) ++end;
    out.varint(end - next);
    for (std::uint32_t previous = u; next < end; previous = edges[next++].v) {
      out.varint(edges[next].v - previous - 1);
    }
  }
  std::vector<double> lengths(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) lengths[i] = edges[i].length;
  write_numbers(out, lengths);
}

std::vector<Edge> read_edges(ByteReader& in, std::uint32_t vertex_count, std::uint64_t edge_count) {
  std::vector<Edge> edges;
  edges.reserve(edge_count);
  for (std::uint32_t u = 0; u < vertex_count; ++u) {
    std::uint32_t v = u;
    for (std::uint64_t degree = in.varint(); degree > 0; --degree) {
      const std::uint64_t gap = in.varint();
      ByteReader::require(gap < vertex_count - v - 1);
      v += static_cast<std::uint32_t>(gap) + 1;
      edges.push_back({u, v});
    }
  }
  ByteReader::require(edges.size() == edge_count);
  const std::vector<double> lengths = read_numbers(in, edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i].length = lengths[i];
  return edges;
}

void write_ids(ByteWriter& out, const VertexIds& ids) {
  out.fixed(ids.kind());
  if (ids.kind() == VertexIds::Kind::range) {
    return out.fixed<std::int64_t>(ids.size() == 0 ? 0 : ids.number({0}).value_or(0));
  }
  std::uint64_t previous = 0;
  for (std::uint32_t index = 0; index < ids.size(); ++index) {
    if (const auto number = ids.number({index})) {
      out.varint(zigzag(static_cast<std::uint64_t>(*number) - previous));
      previous = static_cast<std::uint64_t>(*number);
    } else {
      const std::string name = ids.name({index});
      out.varint(name.size());
      out.bytes(std::as_bytes(std::span(name)));
    }
  }
}

VertexIds read_integer_ids(ByteReader& in, std::uint32_t count) {
  std::vector<std::int64_t> numbers(count);
  std::uint64_t previous = 0;
  for (std::int64_t& number : numbers) {
    previous += unzigzag(in.varint());
    number = static_cast<std::int64_t>(previous);
  }
  return VertexIds::integers(std::move(numbers));
}

VertexIds read_text_ids(ByteReader& in, std::uint32_t count) {
  std::vector<std::string> names(count);
  for (std::string& name : names) {
    const auto bytes = in.bytes(in.varint());
    name.assign(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }
  return VertexIds::text(std::move(names));
}

VertexIds read_ids(ByteReader& in, std::uint32_t count) {
  const auto kind = in.fixed<VertexIds::Kind>();
  if (kind == VertexIds::Kind::integers) return read_integer_ids(in, count);
  if (kind == VertexIds::Kind::text) return read_text_ids(in, count);
  ByteReader::require(kind == VertexIds::Kind::range);
  const auto first = in.fixed<std::int64_t>();
  ByteReader::require(count == 0 || first <= INT64_MAX - (count - 1));
  return VertexIds::range(count, first);
}

void write_coordinates(ByteWriter& out, const Coordinates& coordinates, std::uint32_t count) {
  out.fixed(static_cast<std::uint8_t>(coordinates.dimensions));
  out.fixed<std::uint8_t>(coordinates.geographic ? 1 : 0);
  for (std::uint32_t axis = 0; axis < coordinates.dimensions; ++axis) {
    std::vector<double> column(count);
    for (std::size_t i = 0; i < count; ++i) {
      column[i] = coordinates.values[i * coordinates.dimensions + axis];
    }
    write_numbers(out, column);
  }
}

Coordinates read_coordinates(ByteReader& in, std::uint32_t count) {
  Coordinates coordinates;
  coordinates.dimensions = in.fixed<std::uint8_t>();
  coordinates.geographic = in.fixed<std::uint8_t>() != 0;
  ByteReader::require(coordinates.dimensions <= 3 && coordinates.dimensions != 1);
  coordinates.values.resize(std::size_t{count} * coordinates.dimensions);
  for (std::uint32_t axis = 0; axis < coordinates.dimensions; ++axis) {
    const std::vector<double> column = read_numbers(in, count);
    for (std::size_t i = 0; i < count; ++i) {
      coordinates.values[i * coordinates.dimensions + axis] = column[i];
    }
  }
  return coordinates;
}

Graph read_stored_graph(ByteReader& in) {
  const auto vertex_count = in.fixed<std::uint32_t>();
  const auto edge_count = in.fixed<std::uint64_t>();
  ByteReader::require(vertex_count <= in.remaining() && edge_count <= in.remaining());
  GraphParts parts;
  parts.edges = read_edges(in, vertex_count, edge_count);
  parts.ids = read_ids(in, vertex_count);
  parts.coordinates = read_coordinates(in, vertex_count);
  ByteReader::require(in.remaining() == 0);
  return Graph(std::move(parts));
}

}  // namespace

std::vector<std::byte> encode_source(const Source& source) {
  const Graph& graph = source.graph;
  ByteWriter out;
  write_recipe(out, source.recipe);
  out.fixed<std::uint32_t>(graph.vertex_count());
  out.fixed<std::uint64_t>(graph.edges().size());
  write_edges(out, graph);
  write_ids(out, graph.ids());
  write_coordinates(out, graph.coordinates(), graph.vertex_count());
  return std::move(out).finish();
}

Source decode_source(std::span<const std::byte> bytes) {
  ByteReader in(bytes);
  const Recipe recipe = read_recipe(in);
  try {
    return {read_stored_graph(in), recipe};
  } catch (const OracleFileError&) {
    throw;
  } catch (const InputError& error) {
    refuse("the file is damaged: in its stored graph, " + error.cause());
  }
}

}  // namespace keyportal::file
