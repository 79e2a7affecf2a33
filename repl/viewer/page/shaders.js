// The programs for the graphics card. Every mesh is drawn once for all the bodies that share it.

const COMMON = `#version 300 es
precision highp float;
uniform mat4 toClip;
uniform vec4 eye;    // a point, or with w = 0 a direction
uniform vec4 cut;    // what is in front of this plane is not drawn
uniform vec4 paint;  // with alpha above 0, the colour of everything
vec3 towardEye(vec3 place) { return normalize(eye.xyz - place * eye.w); }
bool isCutAway(vec3 place) { return dot(cut.xyz, place) > cut.w; }
`;

const INSTANCED = `${COMMON}
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 otherNormal;
layout(location = 3) in mat3x4 rows;
layout(location = 6) in vec4 tint;
out vec3 place, facing;
flat out vec4 color;
flat out float hand;
vec3 turned(vec3 way) {
  mat3 m = transpose(mat3(rows));
  return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])) * way * hand;
}
void placeVertex() {
  hand = sign(determinant(mat3(rows)));
  place = vec4(position, 1.0) * rows;
  facing = turned(normal);
  color = tint;
  gl_Position = toClip * vec4(place, 1.0);
}
`;

const FRAGMENT = `${COMMON}
in vec3 place, facing;
flat in vec4 color;
flat in float hand;
out vec4 result;
bool isFront() { return gl_FrontFacing == (hand > 0.0); }
`;

const FACE_VERTEX = `${INSTANCED} void main() { placeVertex(); }`;

export const FACES = [
  FACE_VERTEX,
  `${FRAGMENT}
uniform vec3 light;
uniform float side;  // 1 for front faces alone, and -1 for back ones
void main() {
  if (isCutAway(place) || isFront() != (side > 0.0)) discard;
  vec3 n = normalize(facing), view = towardEye(place);
  float lit = 0.5 + 0.1 * n.z + 0.38 * max(dot(n, light), 0.0) + 0.2 * abs(dot(n, view));
  float gleam = 0.1 * pow(max(dot(n, normalize(light + view)), 0.0), 40.0);
  result = paint.a > 0.0 ? paint : vec4(min(color.rgb * lit + gleam, 1.0), 1.0) * color.a;
}`,
];

// Where the cut is inside a body, its back faces are painted as though they lay in the cut.
export const CAPS = [
  FACE_VERTEX,
  `${FRAGMENT}
void main() {
  if (isCutAway(place) || isFront()) discard;
  vec3 view = towardEye(place);
  vec4 onCut = toClip * vec4(place + view * (cut.w - dot(cut.xyz, place)) / dot(cut.xyz, view), 1.0);
  gl_FragDepth = mix(0.5 + 0.5 * onCut.z / onCut.w, gl_FragCoord.z, 0.01);
  float hatch = mod(gl_FragCoord.x + gl_FragCoord.y, 9.0) < 1.5 ? 0.55 : 0.9;
  result = vec4((paint.a > 0.0 ? paint.rgb : color.rgb) * hatch, 1.0);
}`,
];

// A line between two facets of a curved wall shows only where the wall turns away.
export const EDGES = [
  `${INSTANCED}
uniform float lift;  // toward the eye, so that a line wins over the faces that it lies in
void main() {
  placeVertex();
  vec3 view = towardEye(place);
  gl_Position = toClip * vec4(place + view * lift, 1.0);
  color.a = dot(facing, view) * dot(turned(otherNormal), view) > 0.0 ? 0.0 : 1.0;
}`,
  `${FRAGMENT}
void main() {
  if (isCutAway(place) || color.a == 0.0) discard;
  result = paint.a > 0.0 ? vec4(paint.rgb, 1.0) * paint.a : vec4(color.rgb * 0.8, 1.0);
}`,
];
