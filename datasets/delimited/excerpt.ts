const MAX_LENGTH = 60;

/** A piece of the user's data, quoted for a message: short, on one line, and unable to steer a terminal. */
export function excerpt(text: string): string {
  const short = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
  return `'${short.replace(/\s/g, ' ').replace(/\p{Cc}/gu, '\ufffd')}'`;
}
