#include "core/src/file/source_section.hpp"

#include <cmath>
#include <string>

#include "core/src/file/byte_stream.hpp"
#include "core/src/file/piece_columns.hpp"
#include "core/src/file/stored_turns.hpp"
#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/id_table.hpp"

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

/// `edges` have u < v, and are sorted. The carry is the number of edges before.
void write_edges(PieceWriter& out, std::span<const Edge> edges, std::uint32_t vertex_count) {
  out.plain().fixed<std::uint64_t>(edges.size());
  out.write_once(vertex_count, [&](std::uint32_t begin, std::uint32_t end, ByteWriter& piece) {
    const std::size_t first = std::ranges::lower_bound(edges, begin, {}, &Edge::u) - edges.begin();
    std::size_t next = first;
    for (std::uint32_t u = begin; u < end; ++u) {
      std::size_t past = next;
      while (past < edges.size() && edges[past].u == u) ++past;
      piece.varint(past - next);
      for (std::uint32_t previous = u; next < past; previous = edges[next++].v)
        piece.varint(edges[next].v - previous - 1);
    }
    return first;
  });
  out.write_anew(edges.size(), column_of([&](std::size_t i) { return edges[i].length; }));
}

Buffer<Edge> read_edges(PieceReader& in, std::uint32_t vertex_count) {
  const auto edge_count = in.plain().fixed<std::uint64_t>();
  ByteReader::require(edge_count <= in.plain().remaining());
  Buffer<Edge> edges(edge_count);
  const auto read_ends = [&](std::uint32_t begin, std::uint32_t end, ByteReader& piece,
                             std::uint64_t next) {
    for (std::uint32_t u = begin; u < end; ++u) {
      std::uint32_t v = u;
      for (std::uint64_t degree = piece.varint(); degree > 0; --degree, ++next) {
        const std::uint64_t gap = piece.varint();
        ByteReader::require(gap < vertex_count - v - 1 && next < edge_count);
        v += static_cast<std::uint32_t>(gap) + 1;
        // The pieces of a damaged file may overlap, which is found out afterwards.
        std::atomic_ref(edges[next].u).store(u, std::memory_order_relaxed);
        std::atomic_ref(edges[next].v).store(v, std::memory_order_relaxed);
      }
    }
    return next;
  };
  ByteReader::require(in.read(vertex_count, read_ends) == edge_count);
  read_column(in, edge_count, [&](std::size_t i) -> double& { return edges[i].length; });
  return edges;
}

/// The carry of integers is the one before.
void write_ids(PieceWriter& out, const VertexIds& ids) {
  out.plain().fixed(ids.kind());
  if (ids.kind() == VertexIds::Kind::range) {
    return out.plain().fixed<std::int64_t>(ids.size() == 0 ? 0 : ids.number({0}).value_or(0));
  }
  out.write_once(ids.size(), [&](std::uint32_t begin, std::uint32_t end, ByteWriter& piece) {
    const std::uint64_t carry = begin == 0 ? 0 : ids.number({begin - 1}).value_or(0);
    std::uint64_t previous = carry;
    for (std::uint32_t index = begin; index < end; ++index) {
      if (const auto number = ids.number({index})) {
        piece.varint(zigzag(static_cast<std::uint64_t>(*number) - previous));
        previous = static_cast<std::uint64_t>(*number);
      } else {
        const std::string name = ids.name({index});
        piece.varint(name.size());
        piece.bytes(std::as_bytes(std::span(name)));
      }
    }
    return carry;
  });
}

VertexIds read_integer_ids(PieceReader& in, std::uint32_t count) {
  auto numbers = plain_vector<std::int64_t>(in.loops(), count);
  in.read(count,
          [&](std::size_t begin, std::size_t end, ByteReader& piece, std::uint64_t previous) {
            for (std::size_t i = begin; i < end; ++i)
              numbers[i] = static_cast<std::int64_t>(previous += unzigzag(piece.varint()));
            return previous;
          });
  return IdsAccess::integers(std::move(numbers), in.loops());
}

VertexIds read_text_ids(PieceReader& in, std::uint32_t count) {
  auto names = plain_vector<std::string>(in.loops(), count);
  in.read(count, [&](std::size_t begin, std::size_t end, ByteReader& piece, auto /*carry*/) {
    for (std::size_t i = begin; i < end; ++i) {
      const auto bytes = piece.bytes(piece.varint());
      names[i].assign(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    }
    return 0;
  });
  return IdsAccess::text(std::move(names), in.loops());
}

VertexIds read_ids(PieceReader& in, std::uint32_t count) {
  const auto kind = in.plain().fixed<VertexIds::Kind>();
  if (kind == VertexIds::Kind::integers) return read_integer_ids(in, count);
  if (kind == VertexIds::Kind::text) return read_text_ids(in, count);
  ByteReader::require(kind == VertexIds::Kind::range);
  const auto first = in.plain().fixed<std::int64_t>();
  ByteReader::require(count == 0 || first <= INT64_MAX - (count - 1));
  return VertexIds::range(count, first);
}

void write_coordinates(PieceWriter& out, const Coordinates& points, std::uint32_t count) {
  out.plain().fixed(static_cast<std::uint8_t>(points.dimensions));
  out.plain().fixed<std::uint8_t>(points.geographic ? 1 : 0);
  for (std::uint32_t axis = 0; axis < points.dimensions; ++axis) {
    out.write_once(count, column_of([&](std::size_t i) {
                     return points.values[i * points.dimensions + axis];
                   }));
  }
}

Coordinates read_coordinates(PieceReader& in, std::uint32_t count) {
  Coordinates points;
  points.dimensions = in.plain().fixed<std::uint8_t>();
  points.geographic = in.plain().fixed<std::uint8_t>() != 0;
  ByteReader::require(points.dimensions <= 3 && points.dimensions != 1);
  points.values = plain_vector<double>(in.loops(), std::size_t{count} * points.dimensions);
  for (std::uint32_t axis = 0; axis < points.dimensions; ++axis) {
    read_column(in, count, [&](std::size_t i) -> double& {
      return points.values[i * points.dimensions + axis];
    });
  }
  return points;
}

/// What follows the coordinates. A section with none of these ends there.
enum Extras : std::uint8_t {
  has_directions = 1,
  is_timed = 2,
  has_courses = 4,
  has_sweeps = 8,
  has_kinds = 16,
  has_levels = 32,
  is_friction = 64,
  is_layered = 128,
};

/// The byte that `is_layered` announces.
enum LayerExtras : std::uint8_t { has_turns = 1, keeps_metres = 2 };

/// The arcs that go up, or those that go down with their ends swapped.
Buffer<Edge> arcs_in_direction(const Graph& graph, std::size_t direction, Loops& loops) {
  const Links& links = *GraphAccess::links(graph);
  const auto arc = [&](std::size_t i) { return links.arcs[2 * i + direction]; };
  return collect(
      loops, links.ends.size(), [&](std::size_t i) { return arc(i) != Links::no_arc; },
      [&](std::size_t i) {
        return Edge{links.ends[i].u, links.ends[i].v, graph.edges()[arc(i)].length};
      });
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
  for (const auto& column : {surplus, axes[0], axes[1]})
    write_numbers(out, 0, column.size(), [&](std::size_t i) { return column[i]; });
}

/// Steps from the ends that `ends` has to those that follow them.
void read_next_ends(ByteReader& in, std::uint32_t vertex_count, auto& ends) {
  const std::array gaps{in.varint(), in.varint()};
  ByteReader::require(gaps[0] < vertex_count - ends.low &&
                      gaps[1] < vertex_count - ends.low - gaps[0] &&
                      (gaps[0] > 0 || ends.low + gaps[1] >= ends.high));
  ends.low += gaps[0];
  ends.high = ends.low + gaps[1];
}

Courses read_courses(ByteReader& in, std::uint32_t vertex_count) {
  const std::uint64_t count = in.varint();
  ByteReader::require(count <= in.remaining() / 3);
  Courses courses(count);
  std::uint64_t bends = 0;
  Course last;
  for (Course& course : courses) {
    read_next_ends(in, vertex_count, last);
    const std::uint64_t own = in.varint();
    ByteReader::require(own <= in.remaining() && (bends += own) <= in.remaining());
    course = last;
    course.bends.resize(2 * own);
  }
  const auto column = [&](std::size_t size) {
    std::vector<double> values(size);
    read_numbers(in, 0, size, [&](std::size_t i) -> double& { return values[i]; });
    return values;
  };
  const std::vector<double> surplus = column(2 * count);
  const std::array axes{column(bends), column(bends)};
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

bool has_marks(const GraphDetails& details) {
  return !details.marked.empty() || std::ranges::any_of(details.courses, [](const Course& course) {
    return course.kind != EdgeKind::ordinary;
  });
}

void write_kinds(ByteWriter& out, const GraphDetails& details) {
  out.varint(details.marked.size());
  std::uint32_t low = 0;
  for (const MarkedEdge& edge : details.marked) {
    out.varint(edge.low - std::exchange(low, edge.low));
    out.varint(edge.high - edge.low);
    out.fixed(edge.kind);
  }
  for (const Course& course : details.courses) out.fixed(course.kind);
}

void read_kinds(ByteReader& in, std::uint32_t vertex_count, GraphDetails& details) {
  const auto read_kind = [&] {
    const auto kind = in.fixed<EdgeKind>();
    ByteReader::require(kind <= EdgeKind::join);
    return kind;
  };
  const std::uint64_t count = in.varint();
  ByteReader::require(count <= in.remaining() / 3);
  details.marked.resize(count);
  MarkedEdge last;
  for (MarkedEdge& edge : details.marked) {
    read_next_ends(in, vertex_count, last);
    last.kind = read_kind();
    edge = last;
  }
  for (Course& course : details.courses) course.kind = read_kind();
}

void write_extras(PieceWriter& out, const Source& source, Loops& loops) {
  const Graph& graph = source.graph;
  const Sweeps sweeps = source.recipe.sweeps;
  const GraphDetails& details = GraphAccess::details(graph);
  const Courses& courses = details.courses;
  const std::uint8_t extras =
      (graph.directed() ? has_directions : 0) | (graph.cost() == Cost::time ? is_timed : 0) |
      (courses.empty() ? 0 : has_courses) | (sweeps == Sweeps::automatic ? 0 : has_sweeps) |
      (has_marks(details) ? has_kinds : 0) | (details.levels ? has_levels : 0) |
      (details.friction ? is_friction : 0) | (source.is_layered() ? is_layered : 0);
  if (extras == 0) return;
  out.plain().fixed(extras);
  if (graph.directed()) write_edges(out, arcs_in_direction(graph, 1, loops), graph.vertex_count());
  if (!courses.empty()) write_courses(out.plain(), courses);
  if (sweeps != Sweeps::automatic) out.plain().fixed(sweeps);
  if ((extras & has_kinds) != 0) write_kinds(out.plain(), details);
  if (!source.is_layered()) return;
  out.plain().fixed<std::uint8_t>((graph.has_turns() ? has_turns : 0) |
                                  (source.recipe.keep_metres ? keeps_metres : 0));
  if (graph.has_turns()) write_turns(out, *turns_of(graph));
}

/// Also completes the recipe.
Graph read_stored_graph(PieceReader& in, Recipe& recipe) {
  ByteReader& plain = in.plain();
  const auto vertex_count = plain.fixed<std::uint32_t>();
  ByteReader::require(vertex_count <= plain.remaining());
  Buffer<Edge> edges = read_edges(in, vertex_count);
  GraphParts parts{.ids = read_ids(in, vertex_count),
                   .coordinates = read_coordinates(in, vertex_count)};
  const bool has_extras = plain.remaining() > 0;
  const std::uint8_t extras = has_extras ? plain.fixed<std::uint8_t>() : 0;
  ByteReader::require(has_extras == (extras != 0));
  if ((extras & has_directions) != 0) {
    parts.directed = parts.keep_directions = true;
    std::array down{read_edges(in, vertex_count)};
    for_all(in.loops(), down[0].size(),
            [&](std::size_t i) { std::swap(down[0][i].u, down[0][i].v); });
    append_runs(in.loops(), edges, down);
  }
  if ((extras & is_timed) != 0) parts.cost = Cost::time;
  parts.levels = (extras & has_levels) != 0;
  GraphDetails details{.friction = (extras & is_friction) != 0};
  if ((extras & has_courses) != 0) details.courses = read_courses(plain, vertex_count);
  if ((extras & has_sweeps) != 0) {
    recipe.sweeps = plain.fixed<Sweeps>();
    ByteReader::require(recipe.eta && recipe.sweeps <= Sweeps::products);
  }
  if ((extras & has_kinds) != 0) read_kinds(plain, vertex_count, details);
  const std::uint8_t layer = (extras & is_layered) != 0 ? plain.fixed<std::uint8_t>() : 0;
  recipe.keep_metres = (layer & keeps_metres) != 0;
  ByteReader::require(layer < 2 * keeps_metres && (layer != 0) == ((extras & is_layered) != 0));
  ByteReader::require(!recipe.keep_metres ||
                      (recipe.epsilon == 0 && parts.cost == Cost::time &&
                       parts.coordinates.geographic && parts.coordinates.dimensions > 0));
  std::optional<TurnRules> turns;
  if ((layer & has_turns) != 0) turns = read_turns(in, edges.size());
  in.finish();
  ByteReader::require(details.courses.empty() || parts.coordinates.dimensions > 0);
  ByteReader::require(!turns || parts.keep_directions);
  Graph graph =
      GraphAccess::make(std::move(parts), std::move(edges), in.loops(), std::move(details));
  if (!turns) return graph;
  // A rebuild copies their pieces, so the turns must have been stored as they are kept.
  const std::size_t stored_turns = turns->costs.size();
  Graph whole = with_turns(graph, std::move(*turns), in.loops());
  ByteReader::require(turns_of(whole)->costs.size() == stored_turns);
  return whole;
}

}  // namespace

Buffer<std::byte> encode_source(const Source& source, Loops& loops,
                                std::span<const std::byte> earlier) {
  const Graph& graph = source.graph;
  PieceWriter out(loops, earlier);
  write_recipe(out.plain(), source.recipe);
  out.plain().fixed<std::uint32_t>(graph.vertex_count());
  const Buffer<Edge> upward =
      graph.directed() ? arcs_in_direction(graph, 0, loops) : Buffer<Edge>();
  write_edges(out, graph.directed() ? upward : graph.edges(), graph.vertex_count());
  write_ids(out, graph.ids());
  write_coordinates(out, graph.coordinates(), graph.vertex_count());
  write_extras(out, source, loops);
  return std::move(out).finish();
}

Source decode_source(std::span<const std::byte> bytes, std::uint32_t version, Loops& loops) {
  constexpr std::uint32_t first_with_directory = 3;
  PieceReader in(bytes, version >= first_with_directory, loops);
  Recipe recipe = read_recipe(in.plain());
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
