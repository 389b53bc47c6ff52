// The columns or attributes that say that no address lies on an edge: OpenStreetMap's keys, and
// what Geofabrik, OSMnx, AequilibraE and GMNS make of them.
#pragma once

#include <cstdint>
#include <string_view>

namespace keyportal::read {

enum class AddressColumn : std::uint8_t { none, road_class, tunnel };

AddressColumn address_column(std::string_view name);

/// Whether it says tunnel, ferry or motorway. Of a list, every value must.
bool rules_out_address(AddressColumn column, std::string_view values);

}  // namespace keyportal::read
