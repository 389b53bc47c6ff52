// Pictures of an oracle, as SVG or PNG by the ending of the file's name.
//
// A graph is seen from above. One without coordinates is laid out from its distances, which shows
// only one component. Both functions throw UsageError for another ending or options out of range.
#pragma once

#include <cstdint>
#include <filesystem>
#include <keyportal/oracle.hpp>

namespace keyportal {

struct PictureOptions {
  /// The width in pixels, from 400 to 8,000. The height follows from the graph's shape.
  std::uint32_t width = 1200;
  /// How many levels of separators draw_scale shows, from the root down.
  std::uint32_t levels = 5;
};

/// Every edge, coloured by its distance from `source`.
void draw_distances(const Oracle& oracle, Vertex source, const std::filesystem::path& path,
                    const PictureOptions& options = {});

/// The clusters, separators and portals of a scale below OracleInfo::scales.
void draw_scale(const Oracle& oracle, std::uint64_t scale, const std::filesystem::path& path,
                const PictureOptions& options = {});

}  // namespace keyportal
