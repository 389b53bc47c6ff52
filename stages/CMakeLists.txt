keyportal_sources(sources .)
add_library(keyportal_stages STATIC ${sources})
keyportal_defaults(keyportal_stages)
target_link_libraries(keyportal_stages PUBLIC keyportal_query
                      PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt hwy::hwy
                              ${PLANARITY_LIBRARY})

# Most of a small source's compile time goes into the headers that its neighbours share.
foreach(folder IN ITEMS centres classes freeze network scales shape shortcuts subdivide twigs)
  keyportal_sources(sources ${folder})
  keyportal_unit(keyportal_stages ${folder} ${sources})
endforeach()
