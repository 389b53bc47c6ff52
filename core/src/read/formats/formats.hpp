// One reader for each format, and how to tell the formats apart.
#pragma once

#include <filesystem>
#include <keyportal/read.hpp>
#include <string>
#include <string_view>

#include "core/src/read/draft.hpp"

namespace keyportal::read {

void read_dimacs(Draft& draft);
void read_metis(Draft& draft);
void read_matrix_market(Draft& draft);
void read_edge_list(Draft& draft);
void read_graphml(Draft& draft);
void read_osm(Draft& draft);
void read_off(Draft& draft);
void read_obj(Draft& draft);
void read_ply(Draft& draft);
void read_stl(Draft& draft);
void read_moving_ai(Draft& draft);
void read_esri_ascii(Draft& draft);
void read_geojson(Draft& draft);
/// A dialect of DIMACS, to which read_dimacs hands over.
void read_steiner(Draft& draft);
/// The same for an edge list. Returns false, and reads nothing, where the file is none.
bool read_adjacency_list(Draft& draft);

/// One point for each feature.
PointList read_geojson_points(Input& input, const ReadOptions& options);

/// Out of an attribute dictionary such as {'weight': 2.5, 'name': 'A1'}. Empty where there is none.
std::string_view length_among_attributes(const Input& input, std::string_view dictionary);

struct FormatEntry {
  Format format;
  /// What parse_format takes, beside the extensions.
  std::string_view name;
  /// Between spaces.
  std::string_view extensions;
  void (*read)(Draft&);
};

const FormatEntry& entry_of(Format format);

/// The path without a last .gz, .xz or .bz2.
std::filesystem::path unpacked_path(const std::filesystem::path& path);
/// In lower case, without the dot, and looking past .gz, .xz and .bz2.
std::string extension_of(const std::filesystem::path& path);

/// These return Format::automatic where they cannot tell.
Format format_by_extension(std::string_view extension);
/// By a magic number or a header that no other format could begin with.
Format format_by_signature(std::string_view head);
/// By the look of the lines, for formats that have no header.
Format format_by_lines(std::string_view head);

/// How much of a file's start these functions want to see.
inline constexpr std::size_t head_bytes = 8192;

bool is_steiner(std::string_view head);
bool is_pbf(std::string_view head);
/// In UTF-8 or UTF-16. The 80 free bytes of a binary STL file often begin with "solid" too.
bool is_text_stl(std::string_view head);
/// Such as "off" or "stcnoff", in lower case.
bool is_off_keyword(std::string_view word);

}  // namespace keyportal::read
