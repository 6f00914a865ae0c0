#version 330 core
// A surface in the colours of its vertices.

in vec3 tinted;

out vec4 fragment;

vec4 shaded(vec3 colour);  // in lighting.frag

void main() {
    fragment = shaded(tinted);
}
