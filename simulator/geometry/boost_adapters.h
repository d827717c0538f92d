// Lets Boost.Geometry work on Vec2 and Box. It is slow to compile, so include it in source files only.
#pragma once

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost 1.74's own headers include deprecated ones.

// Boost 1.74 copies a scale that it leaves unset, and never uses, when both sides of an overlay are empty.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/geometry.hpp>
#pragma GCC diagnostic pop

#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>

#include "simulator/geometry/shape.h"

BOOST_GEOMETRY_REGISTER_POINT_2D(crowdcheck::Vec2, double, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_BOX(crowdcheck::Box, crowdcheck::Vec2, low, high)
