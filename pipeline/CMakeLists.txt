keyportal_sources(sources .)
add_library(keyportal_pipeline STATIC ${sources})
add_library(keyportal::keyportal ALIAS keyportal_pipeline)
keyportal_defaults(keyportal_pipeline)
target_link_libraries(keyportal_pipeline PUBLIC keyportal_query
                      PRIVATE keyportal_stages $<BUILD_INTERFACE:Boost::headers> TBB::tbb fmt::fmt ${HWLOC_LIBRARY}
                              $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

keyportal_sources(runtime runtime)
keyportal_unit(keyportal_pipeline runtime ${runtime})
keyportal_sources(matrix matrix)
keyportal_unit(keyportal_pipeline matrix ${matrix})
keyportal_sources(methods methods)
keyportal_sources(update update)
keyportal_unit(keyportal_pipeline methods ${methods} ${update} build.cpp)
