#include "core/src/file/stored_turns.hpp"

#include "core/src/file/piece_columns.hpp"

namespace keyportal::file {
namespace {

void write_list(ByteWriter& out, std::span<const std::uint32_t> numbers) {
  out.varint(numbers.size());
  std::uint64_t previous = 0;
  for (const std::uint32_t number : numbers)
    out.varint(zigzag(number - std::exchange(previous, number)));
}

/// Of items that each take a byte or more.
std::size_t read_count(ByteReader& in) {
  const std::uint64_t count = in.varint();
  ByteReader::require(count <= in.remaining());
  return count;
}

std::uint32_t read_near(ByteReader& in, std::uint64_t base) {
  const std::uint64_t number = base + unzigzag(in.varint());
  ByteReader::require(number <= UINT32_MAX);
  return number;
}

std::vector<std::uint32_t> read_list(ByteReader& in) {
  std::vector<std::uint32_t> numbers(read_count(in));
  std::uint32_t previous = 0;
  for (std::uint32_t& number : numbers) previous = number = read_near(in, previous);
  return numbers;
}

}  // namespace

/// The carry is the `via` of the turn before.
void write_turns(PieceWriter& out, const TurnRules& rules) {
  const std::span<const Turn> turns = rules.costs;
  out.plain().varint(turns.size());
  out.write_once(turns.size(), [&](std::size_t begin, std::size_t end, ByteWriter& piece) {
    const std::uint64_t carry = begin == 0 ? 0 : turns[begin - 1].via;
    std::uint64_t via = carry;
    for (const Turn& turn : turns.subspan(begin, end - begin)) {
      piece.varint(zigzag(turn.via - std::exchange(via, turn.via)));
      piece.varint(zigzag(turn.from - via));
      piece.varint(zigzag(turn.to - via));
    }
    return carry;
  });
  out.write_once(turns.size(), column_of([&](std::size_t i) { return turns[i].cost; }));
  out.plain().varint(rules.banned_paths.size());
  for (const auto& path : rules.banned_paths) write_list(out.plain(), path);
  write_list(out.plain(), rules.local_arcs);
}

TurnRules read_turns(PieceReader& in, std::size_t arc_count) {
  TurnRules rules{Buffer<Turn>(read_count(in.plain()))};
  Buffer<Turn>& turns = rules.costs;
  in.read(turns.size(),
          [&](std::size_t begin, std::size_t end, ByteReader& piece, std::uint64_t via) {
            for (Turn& turn : std::span(turns).subspan(begin, end - begin)) {
              via = turn.via = read_near(piece, via);
              turn.from = read_near(piece, via);
              turn.to = read_near(piece, via);
            }
            return via;
          });
  read_column(in, turns.size(), [&](std::size_t i) -> double& { return turns[i].cost; });
  rules.banned_paths.resize(read_count(in.plain()));
  for (auto& path : rules.banned_paths) path = read_list(in.plain());
  rules.local_arcs = read_list(in.plain());
  for (const std::uint32_t arc : rules.local_arcs) ByteReader::require(arc < arc_count);
  return rules;
}

}  // namespace keyportal::file
