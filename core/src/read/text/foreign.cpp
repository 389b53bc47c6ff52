#include "core/src/read/text/foreign.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view as_lines =
    "convert its lines with: ogr2ogr -t_srs EPSG:4326 roads.geojson FILE; or in Python build from "
    "geopandas.read_file(FILE)";
constexpr std::string_view as_terrain =
    "convert it with: gdal_translate -of AAIGrid FILE terrain.asc; or in Python give its heights "
    "to keyportal.Terrain, or its costs to keyportal.Friction";
constexpr std::string_view as_raster =
    "convert heights with: gdal_translate -b 1 -of AAIGrid FILE terrain.asc; or in Python give its "
    "pixels to keyportal.OccupancyMap or keyportal.Terrain";

struct Foreign {
  std::string_view start;
  std::string_view kind;
  std::string_view remedy;
};

/// None of these starts a line of text that means anything.
constexpr Foreign foreign_formats[] = {
    {"\0\0\x27\x0a"sv, "a Shapefile", as_lines},
    {"SQLite format 3\0"sv, "a GeoPackage or another SQLite database", as_lines},
    {"fgb\x03", "a FlatGeobuf file", as_lines},
    {"II*\0"sv, "a GeoTIFF or TIFF image", as_terrain},
    {"MM\0*"sv, "a GeoTIFF or TIFF image", as_terrain},
    {"II+\0"sv, "a GeoTIFF or TIFF image", as_terrain},
    {"MM\0+"sv, "a GeoTIFF or TIFF image", as_terrain},
    {"PAR1\x15", "a Parquet file",
     "convert it with pandas.read_parquet(FILE).to_csv(\"table.csv\"), or build from "
     "geopandas.read_parquet(FILE)"},
    {"\x89PNG", "a PNG image", as_raster},
    {"\xff\xd8\xff", "a JPEG image", as_raster},
    {"GIF87a", "a GIF image", as_raster},
    {"GIF89a", "a GIF image", as_raster},
    {"glTF\x02", "a glTF model", "convert it with: assimp export FILE mesh.obj"},
    {"\x93NUMPY", "a NumPy array",
     "write it with numpy.savetxt, or in Python build from numpy.load(FILE)"},
    {"PK\x03\x04", "a zip archive, such as a spreadsheet or a packed Shapefile",
     "unpack it, or save the sheet as CSV"},
};

}  // namespace

ByteStream refuse_foreign_bytes(ByteStream bytes) {
  for (const Foreign& format : foreign_formats) {
    if (bytes.starts_with(format.start))
      throw InputError(bytes.name(), 0, fmt::format("this is {}; {}", format.kind, format.remedy));
  }
  return bytes;
}

std::string_view foreign_text(std::string_view head, std::string_view extension) {
  static const std::string image = fmt::format("this is an image; {}", as_raster);
  const std::string text = lower(trim(head));
  Words words(text);
  const std::string_view first = words.next();
  const bool netpbm = first.size() == 2 && first[0] == 'p' && is_digit(first[1]) &&
                      is_one_of(extension, {"pbm", "pgm", "ppm", "pnm"});
  const bool bitmap = head.starts_with("BM") && head.substr(0, 10).ends_with("\0\0\0\0"sv);
  if (netpbm || bitmap || (head.starts_with("RIFF") && head.substr(0, 12).ends_with("WEBP")))
    return image;
  if (text.starts_with('{') && (extension == "gltf" || contains(text, "\"asset\"")) &&
      !contains(text, "\"feature"))
    return "this is a glTF model; convert it with: assimp export FILE mesh.obj";
  if (text.starts_with('{') && contains(text, "\"osm3s\"") && contains(text, "\"elements\""))
    return "this is Overpass JSON; ask for [out:xml] instead";
  const bool gml =
      (extension == "gml" && contains(text, "graph")) || (first == "graph" && words.peek() == "[");
  if (gml || first == "*vertices" || (text.starts_with('<') && contains(text, "<gexf")))
    return "this is a GML, Pajek or GEXF graph; write it as GraphML instead, as NetworkX and "
           "igraph can";
  if (extension == "xyz") {
    return "this is an XYZ list of points, and has no edges; convert a terrain with: "
           "gdal_translate "
           "-of AAIGrid FILE terrain.asc, or name another format with --format";
  }
  return {};
}

}  // namespace keyportal::read
