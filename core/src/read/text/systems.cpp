#include "core/src/read/text/systems.hpp"

#include "core/src/read/text/numbers.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

/// These ranges hold every system in degrees of the EPSG Dataset 11.022, which the IOGP owns, and
/// no projected one. One of them holds the codes that it has yet to give out.
constexpr std::pair<int, int> codes_in_degrees[] = {
    {3819, 3824},   {3888, 3889},   {3906, 3906},   {4001, 4025},   {4027, 4036},   {4040, 4047},
    {4052, 4055},   {4074, 4081},   {4120, 4216},   {4218, 4388},   {4463, 4466},   {4469, 4470},
    {4472, 4472},   {4475, 4483},   {4490, 4490},   {4555, 4558},   {4600, 4646},   {4657, 4765},
    {4801, 4806},   {4808, 4809},   {4813, 4815},   {4817, 4818},   {4820, 4820},   {4823, 4824},
    {4883, 4900},   {4903, 5013},   {5132, 5132},   {5228, 5233},   {5245, 5246},   {5251, 5252},
    {5263, 5264},   {5323, 5324},   {5340, 5342},   {5353, 5354},   {5359, 5360},   {5364, 5365},
    {5370, 5381},   {5392, 5393},   {5451, 5451},   {5464, 5464},   {5467, 5467},   {5488, 5489},
    {5498, 5500},   {5524, 5527},   {5545, 5546},   {5560, 5561},   {5592, 5593},   {5628, 5628},
    {5681, 5681},   {5830, 5830},   {5885, 5886},   {5942, 5942},   {6134, 6135},   {6144, 6144},
    {6207, 6207},   {6310, 6311},   {6318, 6325},   {6349, 6349},   {6364, 6365},   {6649, 6649},
    {6667, 6668},   {6696, 6700},   {6705, 6706},   {6782, 6783},   {6881, 6883},   {6892, 6892},
    {6894, 6894},   {6917, 6917},   {6979, 6983},   {6986, 6990},   {7034, 7042},   {7072, 7073},
    {7084, 7088},   {7133, 7139},   {7372, 7373},   {7404, 7404},   {7406, 7406},   {7408, 7410},
    {7414, 7414},   {7423, 7423},   {7657, 7686},   {7797, 7798},   {7816, 7816},   {7843, 7844},
    {7880, 7881},   {7885, 7886},   {7900, 7931},   {8042, 8043},   {8085, 8086},   {8231, 8255},
    {8349, 8351},   {8360, 8360},   {8399, 8431},   {8449, 8449},   {8542, 8545},   {8684, 8685},
    {8694, 8699},   {8817, 8818},   {8860, 8902},   {8906, 8907},   {8916, 8949},   {8972, 9019},
    {9053, 9140},   {9147, 9148},   {9152, 9153},   {9183, 9184},   {9248, 9248},   {9251, 9251},
    {9253, 9253},   {9267, 9267},   {9286, 9294},   {9299, 9299},   {9308, 9309},   {9332, 9333},
    {9364, 9364},   {9372, 9372},   {9379, 9384},   {9403, 9403},   {9422, 9453},   {9462, 9470},
    {9474, 9475},   {9500, 9547},   {9656, 9657},   {9695, 9696},   {9701, 9707},   {9723, 9739},
    {9754, 9758},   {9763, 9763},   {9776, 9785},   {9866, 9866},   {9871, 9871},   {9883, 9893},
    {9907, 9907},   {9924, 9924},   {9939, 9939},   {9948, 9950},   {9964, 9964},   {9969, 9969},
    {9974, 9974},   {9989, 10158},  {10175, 10178}, {10185, 10185}, {10191, 10191}, {10196, 10196},
    {10204, 10204}, {10209, 10209}, {10214, 10214}, {10219, 10219}, {10224, 10224}, {10229, 10229},
    {10237, 10237}, {10245, 10245}, {10249, 10249}, {10252, 10252}, {10256, 10256}, {10260, 10260},
    {10265, 10265}, {10268, 10268}, {10272, 10272}, {10277, 10277}, {10283, 10284}, {10293, 10305},
    {10307, 10312}, {10318, 10328}, {10345, 10414}, {10468, 10468}, {10474, 10475}, {10486, 10488},
    {10507, 10507}, {10545, 10571}, {10605, 10606}, {10623, 10623}, {10628, 10628}, {10651, 10659},
    {10670, 10673}, {10679, 10686}, {10690, 10730}, {10734, 11113}, {11119, 20001}, {20033, 20041},
    {20043, 20046}};

/// Of "4326", "EPSG:4326+5773", "urn:ogc:def:crs:EPSG::4326" and the like, or 0.
int code_of(std::string_view system) {
  const std::string_view last = trim(system.substr(system.find_last_of(":/") + 1));
  return parse_plain<int>(last.substr(0, last.find_first_not_of("0123456789"))).value_or(0);
}

bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return contains(text, part); });
}

bool is_web_mercator(std::string_view system) {
  return is_one_of(std::to_string(code_of(system)),
                   {"3857", "3785", "900913", "102100", "102113"}) ||
         contains_any(system,
                      {"web_mercator", "web mercator", "mercator_auxiliary_sphere",
                       "pseudo-mercator", "pseudo_mercator", "=merc +a=6378137 +b=6378137"});
}

bool is_projected(std::string_view system) {
  if (contains_any(system, {"projcs", "projcrs", "local_cs", "engcrs"})) return true;
  if (contains_any(system, {"geogc", "geodcrs", "geographic", "longlat", "latlon", "lonlat"}))
    return false;
  if (contains_any(system, {"proj", "utm", "plane"})) return true;
  const int code = code_of(system);
  const bool is_epsg = contains(system, "epsg") || std::to_string(code) == system;
  return is_epsg && code != 0 && std::ranges::none_of(codes_in_degrees, [&](auto range) {
           return code >= range.first && code <= range.second;
         });
}

}  // namespace

Surface surface_of_system(std::string_view system, bool fit) {
  const std::string text = lower(trim(system));
  if (is_web_mercator(text)) return Surface::web_mercator;
  return fit && !is_projected(text) ? Surface::sphere : Surface::plane;
}

}  // namespace keyportal::read
