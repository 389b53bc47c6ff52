keyportal_sources(sources src)
add_library(keyportal_query STATIC ${sources})
add_library(keyportal::query ALIAS keyportal_query)
keyportal_defaults(keyportal_query)
target_include_directories(keyportal_query PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(keyportal_query SYSTEM PRIVATE ${NANOFLANN_INCLUDE_DIR}
                           ${OSMIUM_INCLUDE_DIR} ${STB_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_link_libraries(keyportal_query PRIVATE BZip2::BZip2 EXPAT::EXPAT fmt::fmt hwy::hwy
                      LibLZMA::LibLZMA pugixml::pugixml Threads::Threads ZLIB::ZLIB
                      $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

keyportal_sources(readers src/read)
list(FILTER readers EXCLUDE REGEX "/(osm_pbf|geojson.*)\\.cpp$")
keyportal_unit(keyportal_query readers ${readers})
file(GLOB geojson src/read/formats/geojson*.cpp)
keyportal_unit(keyportal_query geojson ${geojson})

keyportal_sources(container src/file)
keyportal_unit(keyportal_query container ${container})

file(GLOB questions src/picture/*.cpp src/questions/*.cpp src/search/*.cpp src/verify/*.cpp)
list(FILTER questions EXCLUDE REGEX "/(png|point_tree|landing_finders|snap|space)\\.cpp$")
keyportal_unit(keyportal_query questions ${questions})
file(GLOB graph src/graph/*.cpp src/layer/*.cpp)
keyportal_unit(keyportal_query graph ${graph})
keyportal_unit(keyportal_query snapping src/questions/landing_finders.cpp src/questions/snap.cpp
               src/questions/space.cpp)

file(GLOB matrix src/index/matrix/*.cpp)
list(FILTER matrix EXCLUDE REGEX "/lane_kernels\\.cpp$")
keyportal_unit(keyportal_query matrix ${matrix})

# The queries' loops are short: unrolled and vectorised by the compiler, they only get slower.
set_source_files_properties(src/index/scan.cpp src/index/connection_scan.cpp src/index/exit_scan.cpp
                            src/index/matrix/lane_kernels.cpp
                            PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
