#include "core/src/file/source_section.hpp"

#include <cmath>
#include <string>

#include "core/src/file/byte_stream.hpp"
#include "core/src/file/number_column.hpp"
#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"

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

/// `edges` have u < v, and are sorted.
void write_edges(ByteWriter& out, std::span<const Edge> edges, std::uint32_t vertex_count) {
  out.fixed<std::uint64_t>(edges.size());
  std::size_t next = 0;
  for (std::uint32_t u = 0; u < vertex_count; ++u) {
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

std::vector<Edge> read_edges(ByteReader& in, std::uint32_t vertex_count) {
  const auto edge_count = in.fixed<std::uint64_t>();
  ByteReader::require(edge_count <= in.remaining());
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

/// What follows the coordinates. A section with none of these ends there.
enum Extras : std::uint8_t { has_directions = 1, is_timed = 2, has_courses = 4, has_sweeps = 8 };

/// The arcs that go up, or those that go down with their ends swapped.
std::vector<Edge> arcs_in_direction(const Graph& graph, std::size_t direction) {
  const Links& links = *GraphAccess::links(graph);
  std::vector<Edge> arcs;
  for (std::size_t i = 0; i < links.ends.size(); ++i) {
    if (const std::uint32_t arc = links.arcs[2 * i + direction]; arc != Links::no_arc)
      arcs.push_back({links.ends[i].u, links.ends[i].v, graph.edges()[arc].length});
  }
  return arcs;
}

void write_courses(ByteWriter& out, const Courses& courses) {
  out.varint(courses.size());
  std::vector<double> surplus;
  std::array<std::vector<double>, 2> axes;
  std::uint32_t low = 0;
  for (const Course& course : courses) {
    out.varint(course.low - std::exchange(low, course.low));
    out.varint(course.high - course.low);
    out.varint(course.bends.size() / 2);
    surplus.insert(surplus.end(), course.surplus.begin(), course.surplus.end());
    for (std::size_t i = 0; i < course.bends.size(); ++i) axes[i % 2].push_back(course.bends[i]);
  }
  for (const auto& column : {surplus, axes[0], axes[1]}) write_numbers(out, column);
}

Courses read_courses(ByteReader& in, std::uint32_t vertex_count) {
  const std::uint64_t count = in.varint();
  ByteReader::require(count <= in.remaining() / 3);
  Courses courses(count);
  std::uint64_t bends = 0;
  Course last;
  for (Course& course : courses) {
    const std::array gaps{in.varint(), in.varint(), in.varint()};
    ByteReader::require(gaps[0] < vertex_count - last.low &&
                        gaps[1] < vertex_count - last.low - gaps[0] && gaps[2] <= in.remaining() &&
                        (bends += gaps[2]) <= in.remaining());
    course.low = last.low + gaps[0];
    course.high = course.low + gaps[1];
    ByteReader::require(gaps[0] > 0 || course.high >= last.high);
    last = course;
    course.bends.resize(2 * gaps[2]);
  }
  const std::vector<double> surplus = read_numbers(in, 2 * count);
  const std::array axes{read_numbers(in, bends), read_numbers(in, bends)};
  std::size_t next = 0;
  for (std::size_t i = 0; i < count; ++i) {
    courses[i].surplus = {surplus[2 * i], surplus[2 * i + 1]};
    for (const double length : courses[i].surplus)
      ByteReader::require(length_fault(length) == nullptr);
    for (double& value : courses[i].bends) {
      value = axes[next % 2][next / 2];
      ByteReader::require(is_usable_coordinate(value));
      ++next;
    }
  }
  return courses;
}

void write_extras(ByteWriter& out, const Graph& graph, Sweeps sweeps) {
  const Courses& courses = GraphAccess::courses(graph);
  const std::uint8_t extras =
      (graph.directed() ? has_directions : 0) | (graph.cost() == Cost::time ? is_timed : 0) |
      (courses.empty() ? 0 : has_courses) | (sweeps == Sweeps::automatic ? 0 : has_sweeps);
  if (extras == 0) return;
  out.fixed(extras);
  if (graph.directed()) write_edges(out, arcs_in_direction(graph, 1), graph.vertex_count());
  if (!courses.empty()) write_courses(out, courses);
  if (sweeps != Sweeps::automatic) out.fixed(sweeps);
}

/// Also completes the recipe.
Graph read_stored_graph(ByteReader& in, Recipe& recipe) {
  const auto vertex_count = in.fixed<std::uint32_t>();
  ByteReader::require(vertex_count <= in.remaining());
  GraphParts parts;
  parts.edges = read_edges(in, vertex_count);
  parts.ids = read_ids(in, vertex_count);
  parts.coordinates = read_coordinates(in, vertex_count);
  if (in.remaining() == 0) return Graph(std::move(parts));
  const auto extras = in.fixed<std::uint8_t>();
  ByteReader::require(extras != 0 && extras < 2 * has_sweeps);
  if ((extras & has_directions) != 0) {
    parts.directed = parts.keep_directions = true;
    for (const Edge& down : read_edges(in, vertex_count))
      parts.edges.push_back({down.v, down.u, down.length});
  }
  if ((extras & is_timed) != 0) parts.cost = Cost::time;
  Courses courses = (extras & has_courses) != 0 ? read_courses(in, vertex_count) : Courses();
  if ((extras & has_sweeps) != 0) {
    recipe.sweeps = in.fixed<Sweeps>();
    ByteReader::require(recipe.eta && recipe.sweeps <= Sweeps::products);
  }
  ByteReader::require(in.remaining() == 0 && (courses.empty() || parts.coordinates.dimensions > 0));
  return GraphAccess::with_courses(std::move(parts), std::move(courses));
}

}  // namespace

std::vector<std::byte> encode_source(const Source& source) {
  const Graph& graph = source.graph;
  ByteWriter out;
  write_recipe(out, source.recipe);
  out.fixed<std::uint32_t>(graph.vertex_count());
  const std::vector<Edge> upward =
      graph.directed() ? arcs_in_direction(graph, 0) : std::vector<Edge>();
  write_edges(out, graph.directed() ? upward : graph.edges(), graph.vertex_count());
  write_ids(out, graph.ids());
  write_coordinates(out, graph.coordinates(), graph.vertex_count());
  write_extras(out, graph, source.recipe.sweeps);
  return std::move(out).finish();
}

Source decode_source(std::span<const std::byte> bytes) {
  ByteReader in(bytes);
  Recipe recipe = read_recipe(in);
  try {
    Graph graph = read_stored_graph(in, recipe);
    return {std::move(graph), recipe};
  } catch (const OracleFileError&) {
    throw;
  } catch (const InputError& error) {
    refuse("the file is damaged: in its stored graph, " + error.cause());
  }
}

}  // namespace keyportal::file
