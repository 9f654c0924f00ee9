#pragma once

// Numbering on the reference element [-1, 1]^dim, with n points in each direction.
//   point       i + n * (j + n * k)
//   side        2 * direction + end, where end is 0 at -1 and 1 at +1
//   face point  a + n * b, along the side's other directions in ascending order
// The functions are constexpr so that device code may call them.

namespace bowshock {

constexpr int power(int base, int exponent) {
  int result = 1;
  for (int i = 0; i < exponent; ++i) result *= base;
  return result;
}

constexpr int direction_of(int side) { return side / 2; }
constexpr int end_of(int side) { return side % 2; }

/// The element direction that a side normal to `direction` has as its tangent 0 or 1.
constexpr int tangent_direction(int direction, int tangent) {
  return tangent < direction ? tangent : tangent + 1;
}

/// The first point of the line through `face_point`, whose points lie `stride` apart.
constexpr int line_start(int face_point, int stride, int n) {
  return face_point % stride + (face_point / stride) * stride * n;
}

/// How a face's coordinates (a, b) appear from the other element: swap first, then reverse.
namespace orientation {
constexpr int reverse_first = 1;
constexpr int reverse_second = 2;
constexpr int swap = 4;
}  // namespace orientation

/// The neighbour's number for our `face_point`. In 2D only `reverse_first` occurs.
constexpr int neighbor_face_point(int face_point, int turn, int n) {
  const bool swapped = (turn & orientation::swap) != 0;
  const int a = swapped ? face_point / n : face_point % n;
  const int b = swapped ? face_point % n : face_point / n;
  return ((turn & orientation::reverse_first) != 0 ? n - 1 - a : a) +
         n * ((turn & orientation::reverse_second) != 0 ? n - 1 - b : b);
}

}  // namespace bowshock
