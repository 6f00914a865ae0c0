#version 330 core
// Model space in; eye space to the fragment shader.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 paint;  // colour, and the share of the accent

uniform mat4 projection;
uniform mat4 modelview;
uniform mat3 normal_matrix;
uniform vec4 accent;  // colour, and the least share of it anywhere

out vec3 eye_normal;
out vec3 colour;

void main() {
    eye_normal = normal_matrix * normal;
    colour = mix(paint.rgb, accent.rgb, max(paint.a, accent.a));
    gl_Position = projection * modelview * vec4(position, 1.0);
}
