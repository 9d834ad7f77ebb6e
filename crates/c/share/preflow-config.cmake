# Gives the targets preflow::shared and preflow::static.
if(TARGET preflow::shared)
  return()
endif()
get_filename_component(_preflow_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
include(CMakeFindDependencyMacro)
find_dependency(Threads)

add_library(preflow::shared SHARED IMPORTED)
add_library(preflow::static STATIC IMPORTED)
set_target_properties(preflow::shared preflow::static PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${_preflow_prefix}/include")
if(WIN32)
  set_target_properties(preflow::shared PROPERTIES
    IMPORTED_LOCATION "${_preflow_prefix}/lib/preflow_c.dll"
    IMPORTED_IMPLIB "${_preflow_prefix}/lib/preflow_c.dll.lib")
  set_target_properties(preflow::static PROPERTIES
    IMPORTED_LOCATION "${_preflow_prefix}/lib/preflow_c.lib"
    INTERFACE_LINK_LIBRARIES "ntdll;userenv;ws2_32")
else()
  set_target_properties(preflow::shared PROPERTIES
    IMPORTED_LOCATION "${_preflow_prefix}/lib/libpreflow_c${CMAKE_SHARED_LIBRARY_SUFFIX}"
    IMPORTED_NO_SONAME TRUE)
  set_target_properties(preflow::static PROPERTIES
    IMPORTED_LOCATION "${_preflow_prefix}/lib/libpreflow_c.a"
    INTERFACE_LINK_LIBRARIES "Threads::Threads;${CMAKE_DL_LIBS};m")
endif()
unset(_preflow_prefix)
