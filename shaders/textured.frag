#version 330 core
// A surface with a texture, whose first row is at v = 0.

in vec3 tinted;
in vec3 added;  // the part of that colour which is not the surface's own
in vec2 place;

uniform sampler2D bitmap;
uniform float cutoff;

out vec4 fragment;

vec4 shaded(vec3 colour);  // in lighting.frag

void main() {
    vec4 texel = texture(bitmap, place);
    if (texel.a < cutoff) discard;
    // The texture colours the surface's own share, and leaves the accent's alone.
    fragment = shaded((tinted - added) * texel.rgb + added);
}
