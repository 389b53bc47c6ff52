# find_package(keyportal) gives keyportal::keyportal and keyportal::query.
# find_package(keyportal COMPONENTS query) gives only the second, and needs neither TBB nor hwloc.
include(CMakeFindDependencyMacro)

foreach(keyportal_component IN LISTS keyportal_FIND_COMPONENTS)
  if(NOT keyportal_component MATCHES "^(query|keyportal)$")
    set(keyportal_FOUND FALSE)
    set(keyportal_NOT_FOUND_MESSAGE "The components are 'query' and 'keyportal'.")
    return()
  endif()
endforeach()

foreach(keyportal_dependency IN ITEMS BZip2 EXPAT fmt hwy LibLZMA pugixml Threads ZLIB)
  find_dependency(${keyportal_dependency})
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/query/keyportal-query.cmake)

if(NOT "${keyportal_FIND_COMPONENTS}" STREQUAL "query")
  find_dependency(TBB)
  include(${CMAKE_CURRENT_LIST_DIR}/build/keyportal-build.cmake)
endif()
