#pragma once

#include <keyportal/ids.hpp>

#include "core/src/graph/id_table.hpp"

namespace keyportal::read {

/// Numbers the ids of a file in the order that they appear. They stay integers until one is not.
class IdCollector {
 public:
  [[nodiscard]] std::uint32_t size() const;
  std::uint32_t add(std::int64_t id) { return numbers_.insert(id); }
  std::uint32_t add(std::string_view id);
  /// For a table's field, where R writes 100000 as 1e+05.
  std::uint32_t add_field(std::string_view id) {
    const std::optional<std::int64_t> number = scientific_integer(id);
    return number ? add(std::to_string(*number)) : add(id);
  }

  /// Adds the ids of the file's next pieces. Returns the number of each, piece after piece.
  Buffer<std::uint32_t> add_all(std::vector<IdCollector> pieces, Loops& loops);

  struct Result {
    VertexIds ids;
    /// The final index of each id that was added.
    Buffer<std::uint32_t> index_of;
  };
  /// Integers are put in ascending order, so that the order of the rows does not matter.
  Result finish(Loops& loops) &&;

 private:
  void turn_into_names();

  IdTable<std::int64_t> numbers_;
  IdTable<std::string> names_;
};

}  // namespace keyportal::read
