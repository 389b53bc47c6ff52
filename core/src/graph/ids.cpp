// Ids are found by arithmetic in a range, by bisection where they ascend, and otherwise by hash.
#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/ids.hpp>

#include "core/src/graph/id_table.hpp"

namespace keyportal {

struct VertexIds::Table {
  Kind kind = Kind::range;
  std::uint32_t count = 0;
  std::int64_t first = 0;
  /// Integers stand in one of these two.
  std::vector<std::int64_t> ascending{};
  IdTable<std::int64_t> unordered{};
  IdTable<std::string> names{};

  void check(Vertex vertex) const {
    if (vertex.index < count) return;
    throw UnknownVertexError(
        "", 0, fmt::format("no vertex has index {}: the graph has {}", vertex.index, count));
  }
};

namespace {

std::uint32_t checked_count(std::size_t count) {
  if (count >= UINT32_MAX) throw InputError("", 0, fmt::format("{} ids are too many", count));
  return static_cast<std::uint32_t>(count);
}

template <class Id>
IdTable<Id> index_distinct(std::vector<Id> ids, Loops& loops) {
  checked_count(ids.size());
  IdTable<Id> table;
  const auto places = table.insert_all(ids, loops);
  const std::size_t twice = find_first(loops, ids.size(), [&](auto i) { return places[i] != i; });
  if (twice < ids.size())
    throw InputError("", 0, fmt::format("the id \"{}\" stands twice", ids[twice]));
  return table;
}

std::optional<Vertex> as_vertex(std::optional<std::uint32_t> place) {
  if (!place) return std::nullopt;
  return Vertex{*place};
}

}  // namespace

VertexIds::VertexIds() : table_(std::make_shared<Table>()) {}

VertexIds::VertexIds(std::shared_ptr<const Table> table) : table_(std::move(table)) {}

VertexIds VertexIds::range(std::uint32_t count, std::int64_t first) {
  if (count > 0 && first > INT64_MAX - (count - 1)) {
    throw InputError("", 0, fmt::format("{} ids from {} do not fit in 64 bits", count, first));
  }
  return VertexIds(std::make_shared<Table>(Table{.count = count, .first = first}));
}

VertexIds VertexIds::integers(std::vector<std::int64_t> ids) {
  return IdsAccess::integers(std::move(ids), serial_loops());
}

VertexIds VertexIds::text(std::vector<std::string> ids) {
  return IdsAccess::text(std::move(ids), serial_loops());
}

VertexIds IdsAccess::integers(std::vector<std::int64_t> ids, Loops& loops) {
  VertexIds::Table table{.kind = VertexIds::Kind::integers, .count = checked_count(ids.size())};
  const auto falls = [&](std::size_t i) { return i > 0 && ids[i] <= ids[i - 1]; };
  if (find_first(loops, ids.size(), falls) == ids.size()) {
    table.ascending = std::move(ids);
  } else {
    table.unordered = index_distinct(std::move(ids), loops);
  }
  return VertexIds(std::make_shared<VertexIds::Table>(std::move(table)));
}

VertexIds IdsAccess::text(std::vector<std::string> ids, Loops& loops) {
  return text(index_distinct(std::move(ids), loops));
}

VertexIds IdsAccess::text(IdTable<std::string> names) {
  VertexIds::Table table{.kind = VertexIds::Kind::text, .count = checked_count(names.ids().size())};
  table.names = std::move(names);
  return VertexIds(std::make_shared<VertexIds::Table>(std::move(table)));
}

VertexIds::Kind VertexIds::kind() const noexcept { return table_->kind; }

std::uint32_t VertexIds::size() const noexcept { return table_->count; }

std::optional<Vertex> VertexIds::find(std::string_view id) const {
  if (kind() == Kind::text) {
    if (const std::optional<Vertex> found = as_vertex(table_->names.find(id))) return found;
  }
  std::optional<std::int64_t> value = kind() == Kind::text ? std::nullopt : canonical_integer(id);
  if (!value) value = scientific_integer(id);
  return value ? find(*value) : std::nullopt;
}

std::optional<Vertex> VertexIds::find(std::int64_t id) const {
  if (kind() == Kind::range) {
    const auto offset = static_cast<std::uint64_t>(id) - static_cast<std::uint64_t>(table_->first);
    if (offset >= table_->count) return std::nullopt;
    return Vertex{static_cast<std::uint32_t>(offset)};
  }
  if (kind() == Kind::text) return as_vertex(table_->names.find(std::to_string(id)));
  const std::vector<std::int64_t>& ascending = table_->ascending;
  if (ascending.empty()) return as_vertex(table_->unordered.find(id));
  const auto found = std::lower_bound(ascending.begin(), ascending.end(), id);
  if (found == ascending.end() || *found != id) return std::nullopt;
  return Vertex{static_cast<std::uint32_t>(found - ascending.begin())};
}

std::string hint_at_ids(const VertexIds& ids) {
  constexpr std::size_t longest_shown = 60;
  if (ids.size() == 0) return "";
  const std::string first = ids.name({0});
  const std::string last = ids.name({ids.size() - 1});
  if (ids.kind() == VertexIds::Kind::range) return ": ids run from " + first + " to " + last;
  if (std::max(first.size(), last.size()) > longest_shown ||
      (first + last).find_first_of("\r\n") != std::string::npos)
    return "";
  return ": ids look like \"" + first + (ids.size() > 1 ? "\" and \"" + last : "") + '"';
}

std::string VertexIds::name(Vertex vertex) const {
  const std::optional<std::int64_t> value = number(vertex);
  return value ? std::to_string(*value) : table_->names.ids()[vertex.index];
}

std::optional<std::int64_t> VertexIds::number(Vertex vertex) const {
  table_->check(vertex);
  if (kind() == Kind::text) return std::nullopt;
  if (kind() == Kind::range) return table_->first + vertex.index;
  return (table_->ascending.empty() ? table_->unordered.ids() : table_->ascending)[vertex.index];
}

}  // namespace keyportal
