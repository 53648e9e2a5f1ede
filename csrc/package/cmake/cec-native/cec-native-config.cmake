# Defines cec-native::cec and cec-native::compat. Except on Windows, each also has _static after
# its name.

# Any further arguments are the libraries that this one needs.
function(_cec_native_import target library kind)
  if(TARGET ${target})
    return()
  endif()
  get_filename_component(prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(${target} ${kind} IMPORTED)
  set_target_properties(${target} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${prefix}/include")
  if(WIN32)
    set_target_properties(${target} PROPERTIES
      IMPORTED_LOCATION "${prefix}/lib/${library}.dll"
      IMPORTED_IMPLIB "${prefix}/lib/${library}.lib")
  else()
    set_target_properties(${target} PROPERTIES
      IMPORTED_LOCATION "${prefix}/lib/lib${library}${CMAKE_${kind}_LIBRARY_SUFFIX}"
      INTERFACE_LINK_LIBRARIES "${ARGN}")
  endif()
endfunction()

if(WIN32)
  _cec_native_import(cec-native::cec cec SHARED)
  _cec_native_import(cec-native::compat cec_compat SHARED)
else()
  _cec_native_import(cec-native::cec cec_native SHARED m pthread)
  _cec_native_import(cec-native::compat cec_compat SHARED cec-native::cec)
  _cec_native_import(cec-native::cec_static cec STATIC m pthread)
  _cec_native_import(cec-native::compat_static cec_compat STATIC cec-native::cec_static)
endif()
