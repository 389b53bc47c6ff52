// Who may travel along an OpenStreetMap way, or past a node, by its tags. docs/openstreetmap.md has
// the rules, and says where they come from.
#pragma once

#include <array>
#include <initializer_list>
#include <keyportal/read.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace keyportal::read {

/// The keys and values of an object.
struct TagLookup {
  std::vector<std::pair<std::string_view, std::string_view>> all;

  /// Empty where the object lacks the key.
  std::string_view operator()(std::string_view key) const {
    for (const auto& [own, value] : all) {
      if (own == key) return value;
    }
    return {};
  }
};

/// The value of the first of these keys that is there.
std::string_view first_tagged(const TagLookup& tag, std::initializer_list<std::string_view> keys);

/// Those of a tag such as "yes; no".
std::vector<std::string_view> listed_values(std::string_view values);

/// Whether a way is open in the order of its nodes, and against it.
using Passage = std::array<bool, 2>;
inline constexpr Passage neither_way{false, false};

bool is_ferry(const TagLookup& tag);

/// No address lies in a tunnel, on a ferry or on a motorway.
EdgeKind kind_of_way(const TagLookup& tag);

Passage passage_along(const TagLookup& tag, Highways filter);

/// Whether a way is open only to those who start or end there, in each direction.
Passage destination_only(const TagLookup& tag, Highways filter);

/// A cyclist must get off.
bool is_pushed(const TagLookup& tag);

bool is_barrier(const TagLookup& tag, Highways filter);

/// A gate that no access tag says anything about.
bool is_unsigned_gate(const TagLookup& tag, Highways filter);

/// The keys that stand for the traveller, from the most specific one; without "access". Those of
/// Highways::all are a car's.
std::span<const char* const> keys_of(Highways filter);

}  // namespace keyportal::read
