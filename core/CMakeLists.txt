keyportal_sources(sources src)
add_library(keyportal_query STATIC ${sources})
add_library(keyportal::query ALIAS keyportal_query)
keyportal_defaults(keyportal_query)
target_include_directories(keyportal_query PUBLIC
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(keyportal_query SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_link_libraries(keyportal_query PRIVATE fmt::fmt hwy::hwy Threads::Threads)
target_include_directories(keyportal_query SYSTEM PRIVATE ${NANOFLANN_INCLUDE_DIR} ${STB_INCLUDE_DIR})
target_link_libraries(keyportal_query PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# For the readers.
target_include_directories(keyportal_query SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR})
target_link_libraries(keyportal_query PRIVATE BZip2::BZip2 EXPAT::EXPAT LibLZMA::LibLZMA
                      pugixml::pugixml ZLIB::ZLIB)
# Compiled as one unit, they take a fifth of the time. libosmium stays apart.
keyportal_sources(readers src/read)
list(FILTER readers EXCLUDE REGEX "/osm\\.cpp$")
set_source_files_properties(${readers} PROPERTIES UNITY_GROUP readers)
set_target_properties(keyportal_query PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
# The queries' loops are short: unrolled and vectorised by the compiler, they only get slower.
set_source_files_properties(src/index/scan.cpp src/index/connection_scan.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
