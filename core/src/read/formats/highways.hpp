// Who may travel along an OpenStreetMap way, by its tags.
#pragma once

#include <cstdint>
#include <functional>
#include <keyportal/read.hpp>
#include <string_view>

namespace keyportal::read {

enum class Passage : std::uint8_t { none, forwards, backwards, both_ways };

/// Gives the value of a key, or nothing where the way lacks it.
using TagLookup = std::function<std::string_view(const char*)>;

Passage passage_along(const TagLookup& tag, Highways filter);

}  // namespace keyportal::read
