#include "core/src/read/id_collector.hpp"

#include "core/src/parallel/sort.hpp"

namespace keyportal::read {
namespace {

template <class Id, class TableOf>
Buffer<std::uint32_t> insert_pieces(IdTable<Id>& table, std::span<IdCollector> pieces,
                                    const TableOf& table_of, Loops& loops) {
  std::vector<std::size_t> starts{0};
  for (const IdCollector& piece : pieces) starts.push_back(starts.back() + piece.size());
  Buffer<Id> incoming(starts.back());
  for_ranges(loops, pieces.size(), 1, [&](std::size_t i, std::size_t /*end*/) {
    std::ranges::move(std::move(table_of(pieces[i])).release(), incoming.begin() + starts[i]);
  });
  return table.insert_all(incoming, loops);
}

struct PlacedNumber {
  std::int64_t id;
  std::uint32_t place;
};

}  // namespace

std::uint32_t IdCollector::size() const {
  return std::max(numbers_.ids().size(), names_.ids().size());
}

void IdCollector::turn_into_names() {
  for (const std::int64_t number : numbers_.ids()) names_.insert(std::to_string(number));
  numbers_ = {};
}

std::uint32_t IdCollector::add(std::string_view id) {
  if (names_.ids().empty()) {
    if (const std::optional<std::int64_t> number = canonical_integer(id)) return add(*number);
    turn_into_names();
  }
  return names_.insert(id);
}

Buffer<std::uint32_t> IdCollector::add_all(std::vector<IdCollector> pieces, Loops& loops) {
  const auto has_names = [](const IdCollector& of) { return !of.names_.ids().empty(); };
  if (!has_names(*this) && std::none_of(pieces.begin(), pieces.end(), has_names)) {
    return insert_pieces(
        numbers_, pieces, [](IdCollector & piece) -> auto& { return piece.numbers_; }, loops);
  }
  turn_into_names();
  const auto names_of = [](IdCollector & piece) -> auto& {
    piece.turn_into_names();
    return piece.names_;
  };
  return insert_pieces(names_, pieces, names_of, loops);
}

IdCollector::Result IdCollector::finish(Loops& loops) && {
  const std::uint32_t count = size();
  if (numbers_.ids().empty()) {
    return {IdsAccess::text(std::move(names_)),
            tabulate(loops, count, [](std::uint32_t i) { return i; })};
  }
  auto sorted = tabulate(loops, count, [&](std::uint32_t i) {
    return PlacedNumber{numbers_.ids()[i], i};
  });
  sort_by_key(loops, sorted, [](const PlacedNumber& number) {
    return static_cast<std::uint64_t>(number.id) - static_cast<std::uint64_t>(INT64_MIN);
  });
  Buffer<std::uint32_t> index_of(count);
  std::vector<std::int64_t> ascending = std::move(numbers_).release();
  for_all(loops, count, [&](std::uint32_t index) {
    index_of[sorted[index].place] = index;
    ascending[index] = sorted[index].id;
  });
  const bool consecutive = ascending.back() == ascending.front() + std::int64_t{count - 1};
  return {consecutive ? VertexIds::range(count, ascending.front())
                      : IdsAccess::integers(std::move(ascending), loops),
          std::move(index_of)};
}

}  // namespace keyportal::read
