/* What the adapter's tests debug. They find each line by its text. */
#define PORT(address) (*(volatile unsigned char *)(address))

struct ball {
    int x;
    signed char vx;
};

struct ball balls[2] = {{10, -1}, {-300, 2}};
struct ball *chosen = &balls[1];
int position = 200;
int speed = 0x0180;
unsigned laps;

int multiply(int a, int b);
int multiply_short(int a, unsigned char b);

static void say(const char *text)
{
    while (*text)
        PORT(0xFDC1) = *text++;
    PORT(0xFDC0) = 1;
}

int twice(int n)
{
    int c = n * 2;
    int i = 5;
    return c + i;
}

void main(void)
{
    unsigned char round;
    say("hello from the cart");
    for (round = 0; round < 10; ++round) {
        position += 50;
        twice(round + 20);
    }
    balls[1].x = multiply(3, -4);
    balls[0].x = multiply_short(3, 4);
    for (;;) {
        ++laps;
    }
}
