keyportal_sources(sources .)
add_library(keyportal_stages STATIC ${sources})
keyportal_defaults(keyportal_stages)
target_link_libraries(keyportal_stages PUBLIC keyportal_query
                      PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt hwy::hwy
                              ${PLANARITY_LIBRARY})
