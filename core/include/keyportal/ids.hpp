// Vertex handles, and the names that users know their vertices by.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal {

/// A vertex by its place in the graph, from 0.
struct Vertex {
  std::uint32_t index = 0;

  friend bool operator==(Vertex, Vertex) = default;
};

/// Stands in a list for an id that was skipped. No graph has it.
inline constexpr Vertex no_vertex{UINT32_MAX};

/// One distinct id for each vertex. A cheap, shared, immutable handle.
class VertexIds {
 public:
  enum class Kind : std::uint8_t { range, integers, text };

  /// No vertices.
  VertexIds();

  /// The ids first, first + 1, ...
  static VertexIds range(std::uint32_t count, std::int64_t first = 0);
  /// These throw InputError when an id stands twice.
  static VertexIds integers(std::vector<std::int64_t> ids);
  static VertexIds text(std::vector<std::string> ids);

  [[nodiscard]] Kind kind() const noexcept;
  [[nodiscard]] std::uint32_t size() const noexcept;

  /// Ids match as written: "007" is not "7".
  [[nodiscard]] std::optional<Vertex> find(std::string_view id) const;
  [[nodiscard]] std::optional<Vertex> find(std::int64_t id) const;

  /// These throw UnknownVertexError for a handle out of range.
  [[nodiscard]] std::string name(Vertex vertex) const;
  /// Empty where the ids are text.
  [[nodiscard]] std::optional<std::int64_t> number(Vertex vertex) const;

 private:
  friend struct IdsAccess;
  struct Table;
  explicit VertexIds(std::shared_ptr<const Table> table);
  std::shared_ptr<const Table> table_;
};

}  // namespace keyportal
