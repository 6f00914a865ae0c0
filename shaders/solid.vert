#version 330 core
// Model space in; eye space to the fragment shader.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 paint;  // colour, and the share of the accent
layout(location = 3) in vec2 uv;

uniform mat4 projection;
uniform mat4 modelview;
uniform vec4 accent;  // colour, and the least share of it anywhere

out vec3 eye_normal;
out vec3 tinted;
out vec3 added;  // the part of that colour which is not the surface's own
out vec2 place;

void main() {
    // Cofactors carry normals as the inverse does, but for a mirror's sign.
    mat3 m = mat3(modelview) / length(modelview[0].xyz);
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    eye_normal = sign(dot(m[0], cofactors[0])) * (cofactors * normal);
    float share = max(paint.a, accent.a);
    tinted = mix(paint.rgb, accent.rgb, share);
    added = share * accent.rgb;
    place = uv;
    gl_Position = projection * (modelview * vec4(position, 1.0));
}
