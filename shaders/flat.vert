#version 330 core
// Device pixels from the picture's top left in; clip space out.

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 local;  // text: the texel in the atlas; box: pixels from its centre
layout(location = 2) in vec4 paint;
layout(location = 3) in vec3 outline;  // half width, half height, corner radius (negative for text)

uniform vec2 picture_size;

out vec2 place;
flat out vec4 colour;
flat out vec3 shape;

void main() {
    place = local;
    colour = paint;
    shape = outline;
    gl_Position = vec4((2.0 * position / picture_size - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
