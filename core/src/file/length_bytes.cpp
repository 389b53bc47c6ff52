#include "core/src/file/length_bytes.hpp"

#include <algorithm>

#include "core/src/file/number_column.hpp"
#include "core/src/file/pieces.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"

namespace keyportal::file {
namespace {

constexpr std::size_t blocks_a_piece = items_a_piece / numbers_a_block;

/// The directory holds the size of each piece, in seven bits a byte.
std::uint64_t with_record(std::uint32_t bytes) { return bytes + (std::bit_width(bytes) + 6) / 7; }

}  // namespace

std::uint16_t LengthBytes::Column::measure(const Graph& graph, std::size_t block) const {
  const std::span<const Edge> edges = graph.edges();
  ByteWriter out;
  write_numbers(out, block * numbers_a_block, std::min((block + 1) * numbers_a_block, size),
                [&](std::size_t i) { return edges[places.empty() ? i : places[i]].length; });
  return std::move(out).finish().size();
}

LengthBytes::LengthBytes(const Graph& graph, Loops& loops) {
  const Links* const links = GraphAccess::links(graph);
  if (links == nullptr) columns_.push_back({{}, graph.edges().size()});
  for (std::size_t direction = 0; links != nullptr && direction < 2; ++direction) {
    const auto arc = [&](std::size_t i) { return links->arcs[2 * i + direction]; };
    auto places = collect(
        loops, links->ends.size(), [&](std::size_t i) { return arc(i) != Links::no_arc; }, arc);
    const std::size_t size = places.size();
    columns_.push_back({std::move(places), size});
  }
  for (Column& column : columns_) {
    std::vector<std::uint16_t> measured((column.size + numbers_a_block - 1) / numbers_a_block);
    for_ranges(loops, measured.size(), blocks_a_piece, [&](std::size_t begin, std::size_t end) {
      for (std::size_t block = begin; block < end; ++block)
        measured[block] = column.measure(graph, block);
    });
    column.of_block.resize(measured.size());
    column.of_piece.resize(measured.size() / blocks_a_piece + 1);
    for (std::size_t block = 0; block < measured.size(); ++block)
      set(column, block, measured[block]);
  }
}

void LengthBytes::set(Column& column, std::size_t block, std::uint16_t bytes) {
  std::uint32_t& piece = column.of_piece[block / blocks_a_piece];
  total_ -= with_record(piece);
  piece += bytes - std::exchange(column.of_block[block], bytes);
  total_ += with_record(piece);
}

void LengthBytes::update(const Graph& graph, std::span<const std::uint32_t> changed) {
  const auto link_of = [edges = graph.edges()](std::uint32_t place) {
    return ends_of(edges[place]);
  };
  for (const std::uint32_t place : changed) {
    Column& column = columns_[graph.edges()[place].u > graph.edges()[place].v ? 1 : 0];
    const std::size_t rank =
        column.places.empty()
            ? place
            : std::ranges::lower_bound(column.places, link_of(place), {}, link_of) -
                  column.places.begin();
    set(column, rank / numbers_a_block, column.measure(graph, rank / numbers_a_block));
  }
}

}  // namespace keyportal::file
