#version 330 core
// Model space in; eye space to the fragment shader.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 paint;  // colour, and the share of the accent
layout(location = 3) in vec2 uv;

uniform mat4 projection;
uniform mat4 modelview;
uniform mat3 normal_matrix;
uniform vec4 accent;  // colour, and the least share of it anywhere

out vec3 eye_normal;
out vec3 tinted;
out vec3 added;  // the part of that colour which is not the surface's own
out vec2 place;

void main() {
    eye_normal = normal_matrix * normal;
    float share = max(paint.a, accent.a);
    tinted = mix(paint.rgb, accent.rgb, share);
    added = share * accent.rgb;
    place = uv;
    gl_Position = projection * modelview * vec4(position, 1.0);
}
