// Who may travel along an OpenStreetMap way, or past a node, by its tags. docs/streets.md has the
// rules, and says where they come from.
#pragma once

#include <array>
#include <functional>
#include <initializer_list>
#include <keyportal/read.hpp>
#include <string_view>
#include <vector>

namespace keyportal::read {

/// Gives the value of a key, or nothing where the object lacks it.
using TagLookup = std::function<std::string_view(const char*)>;

/// The value of the first of these keys that is there.
std::string_view first_tagged(const TagLookup& tag, std::initializer_list<const char*> keys);

/// Those of a tag such as "yes; no".
std::vector<std::string_view> listed_values(std::string_view values);

/// Whether a way is open in the order of its nodes, and against it.
using Passage = std::array<bool, 2>;

bool is_ferry(const TagLookup& tag);

/// No address lies in a tunnel, on a ferry or on a motorway.
EdgeKind kind_of_way(const TagLookup& tag);

Passage passage_along(const TagLookup& tag, Highways filter);

bool is_barrier(const TagLookup& tag, Highways filter);

}  // namespace keyportal::read
