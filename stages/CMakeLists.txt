keyportal_sources(sources .)
add_library(keyportal_stages STATIC ${sources})
keyportal_defaults(keyportal_stages)
target_link_libraries(keyportal_stages PUBLIC keyportal_query
                      PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt hwy::hwy
                              ${PLANARITY_LIBRARY})

# Most of a small source's compile time goes into the headers that its neighbours share.
# The kernels stay apart, since each is read once for every instruction set.
foreach(folder IN ITEMS support shape/separators shape customise plan fill classes cover freeze update)
  file(GLOB sources ${folder}/*.cpp)
  string(MAKE_C_IDENTIFIER ${folder} unit)
  keyportal_unit(keyportal_stages ${unit} ${sources})
endforeach()
